let is_inside re im =
  let x = ref 0.0 and y = ref 0.0 and turns = ref 0 in
  while !turns < 200 && !x *. !x +. !y *. !y <= 4.0 do
    let next = !x *. !x -. !y *. !y +. re in
    y := 2.0 *. !x *. !y +. im;
    x := next;
    incr turns
  done;
  !turns = 200

let () =
  let size = read_int () in
  let inside = ref 0 in
  for row = 0 to size - 1 do
    for column = 0 to size - 1 do
      let re = 3.0 *. float column /. float size -. 2.0
      and im = 3.0 *. float row /. float size -. 1.5 in
      if is_inside re im then incr inside
    done
  done;
  Printf.printf "%d\n" !inside
