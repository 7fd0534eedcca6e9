let rec female n = if n = 0 then 1 else n - male (female (n - 1))
and male n = if n = 0 then 0 else n - female (male (n - 1))

let rec differences n found =
  if n < 0 then found
  else differences (n - 1) (if female n <> male n then found + 1 else found)

let () = Printf.printf "%d\n" (differences (read_int ()) 0)
