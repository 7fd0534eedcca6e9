type self_applied = Self of (self_applied -> int -> int)
type description = Text of string | Number of int

let factorial (Self f as self) n = if n = 0 then 1 else n * f self (n - 1)
let describe n = if n = 0 then Text "none" else Number n
let show = function Text text -> text | Number n -> string_of_int n
let rec gcd a b = if b = 0 then a else gcd b (a mod b)

let () =
  let modulus = factorial (Self factorial) 10 in
  let total = ref 0 in
  for i = 1 to read_int () do
    total := !total + gcd i (modulus + i mod 7)
  done;
  print_endline (show (describe !total));
  print_endline (show (describe (gcd modulus 11 - 1)))
