let () =
  let n = read_int () in
  for a = 1 to n do
    Printf.printf "Table of %d\n" a;
    for b = 1 to n do
      Printf.printf "%d x %d = %d\n" a b (a * b)
    done
  done
