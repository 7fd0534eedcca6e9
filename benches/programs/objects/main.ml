type account = { balance : unit -> int; deposit : int -> unit; withdraw : int -> bool }
type dice = { roll : int -> int }

let plain opening =
  let money = ref opening in
  { balance = (fun () -> !money);
    deposit = (fun amount -> money := !money + amount);
    withdraw = (fun amount -> amount <= !money && (money := !money - amount; true)) }

let charging account fee =
  { balance = (fun () -> account.balance ());
    deposit = (fun amount -> account.deposit amount);
    withdraw = (fun amount -> account.withdraw (amount + fee)) }

let dice seed =
  let state = ref seed in
  { roll = (fun sides -> state := (!state * 75 + 74) mod 65537; !state mod sides) }

let transfer source target amount =
  if source.withdraw amount then (target.deposit amount; 1) else 0

let () =
  let random = dice 1 and shop = plain 1000 and completed = ref 0 in
  for day = 0 to read_int () - 1 do
    let customer = if day mod 4 = 0 then charging (plain 200) 2 else plain 100 in
    for _ = 1 to 10 do
      completed := !completed + transfer customer shop (random.roll 50);
      completed := !completed + transfer shop customer (random.roll 30)
    done
  done;
  Printf.printf "%d\n%d\n" !completed (shop.balance ())
