let rec survivor people step =
  if people = 1 then 0 else (survivor (people - 1) step + step) mod people

let () =
  let total = ref 0 in
  for step = 1 to read_int () do
    total := !total + survivor 20000 step
  done;
  Printf.printf "%d\n" !total
