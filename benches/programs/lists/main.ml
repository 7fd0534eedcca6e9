(* Sums and products keep their low 32 bits in a wider integer, so one wrap at the end does. *)
let wrap n = Int32.to_int (Int32.of_int n)

let rec range first last = if first > last then [] else first :: range (first + 1) last

let () =
  let total = ref 0 in
  for i = 0 to read_int () - 1 do
    let kept = List.filter (fun x -> x mod 3 <> 0) (range i (i + 999)) in
    total := List.fold_left ( + ) !total (List.map (fun x -> x * x) kept)
  done;
  Printf.printf "%d\n" (wrap !total)
