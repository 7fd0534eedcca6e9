let binary n =
  let text = Buffer.create 16 and weight = ref 1 in
  while !weight <= n / 2 do weight := !weight * 2 done;
  while !weight > 0 do
    Buffer.add_char text (if n / !weight mod 2 = 0 then '0' else '1');
    weight := !weight / 2
  done;
  Buffer.contents text

let backwards n =
  let text = Buffer.create 16 and rest = ref n in
  while !rest > 0 do
    Buffer.add_char text (if !rest mod 2 = 0 then '0' else '1');
    rest := !rest / 2
  done;
  Buffer.contents text

let () =
  let report = Buffer.create 16 in
  for i = 1 to read_int () do
    let text = binary i in
    if text = backwards i then Printf.bprintf report "%d is %s\n" i text
  done;
  Buffer.output_buffer stdout report
