(* Sums and products keep their low 32 bits in a wider integer, so one wrap at the end does. *)
let wrap n = Int32.to_int (Int32.of_int n)

let rec fold first last result step =
  if first > last then result else fold (first + 1) last (step result first) step

let () =
  let n = read_int () in
  Printf.printf "%d\n" (wrap (fold 1 n 0 (fun sum i -> sum + i * i)));
  Printf.printf "%d\n" (truncate (1000000.0 *. fold 1 n 0.0 (fun sum i -> sum +. 1.0 /. float i)));
  Printf.printf "%b\n" (fold 1 n false (fun is_odd i -> if i mod 3 = 0 then not is_odd else is_odd));
  print_endline (fold 1 n "" (fun text i -> if i mod 1000000 = 0 then text ^ "#" else text))
