let zero _ x = x
let succ n f x = f (n f x)
let plus m n f x = m f (n f x)
let times m n f = m (n f)
let decode n = n (fun x -> x + 1) 0
let rec encode k = if k = 0 then zero else succ (encode (k - 1))

let () =
  let n = encode (read_int ()) in
  let square = times n n in
  Printf.printf "%d\n" (decode (plus (times square n) square))
