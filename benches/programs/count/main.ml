(* Sums and products keep their low 32 bits in a wider integer, so one wrap at the end does. *)
let wrap n = Int32.to_int (Int32.of_int n)

let () =
  let n = read_int () in
  let sum = ref 0 in
  for i = 0 to n - 1 do
    sum := !sum * 31 + i
  done;
  Printf.printf "%d\n" (wrap !sum)
