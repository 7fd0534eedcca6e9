(* Sums and products keep their low 32 bits in a wider integer, so one wrap at the end does. *)
let wrap n = Int32.to_int (Int32.of_int n)

let adder k x = x + k
let scaler k x = x * k
let compose f g x = f (g x)

let () =
  let value = ref 1 in
  for i = 0 to read_int () - 1 do
    let first = if i mod 3 = 0 then scaler (2 * i + 1) else adder i in
    let both = compose (adder 7) first in
    value := both (both !value)
  done;
  Printf.printf "%d\n" (wrap !value)
