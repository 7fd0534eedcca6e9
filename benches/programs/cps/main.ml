let rec choose n k return =
  if k = 0 || k = n then return 1
  else choose (n - 1) (k - 1) (fun left -> choose (n - 1) k (fun right -> return (left + right)))

let () =
  let total = ref 0 in
  for i = 0 to read_int () - 1 do
    total := choose 12 (i mod 13) (fun ways -> !total + ways)
  done;
  Printf.printf "%d\n" !total
