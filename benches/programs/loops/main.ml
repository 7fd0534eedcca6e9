let () =
  let n = read_int () in
  let found = ref 0 and perimeters = ref 0 in
  for a = 1 to n do
    for b = a to n do
      for c = b to n do
        if a * a + b * b = c * c then begin
          incr found;
          perimeters := !perimeters + a + b + c
        end
      done
    done
  done;
  Printf.printf "%d\n%d\n" !found !perimeters
