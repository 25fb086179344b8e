(* Puts questions to the extracted model. Each line of the input is a question, as integers, and each line of the
   output is its answer. The files *_questions.py describe both. *)

let read () = Scanf.scanf " %d" Fun.id
let rec times count item = if count = 0 then [] else let first = item () in first :: times (count - 1) item
let counted item = times (read ()) item

let rec to_nat k = if k = 0 then Model.O else Model.S (to_nat (k - 1))
let rec of_nat = function Model.O -> 0 | Model.S k -> 1 + of_nat k

let rec to_positive k =
  if k = 1 then Model.XH else if k mod 2 = 0 then Model.XO (to_positive (k / 2)) else Model.XI (to_positive (k / 2))
let rec binary = function Model.XH -> "1" | Model.XO p -> binary p ^ "0" | Model.XI p -> binary p ^ "1"

let fraction () =
  let p = read () in
  let qnum = if p = 0 then Model.Z0 else if p > 0 then Model.Zpos (to_positive p) else Model.Zneg (to_positive (-p)) in
  { Model.qnum; qden = to_positive (read ()) }

(* Fractions are written in binary, because they outgrow OCaml's integers. *)
let show_fraction q =
  let { Model.qnum; qden } = Model.qred q in
  let p = match qnum with Model.Z0 -> "0" | Model.Zpos p -> binary p | Model.Zneg p -> "-" ^ binary p in
  Printf.sprintf "\"%s/%s\"" p (binary qden)
let show_distance = function Model.Infinite -> "\"inf\"" | Model.Finite q -> show_fraction q
let show_list show items = "[" ^ String.concat "," (List.map show items) ^ "]"
let show_row x = string_of_int (of_nat x)
let show_entry (x, d) = show_list Fun.id [show_row x; show_distance d]
let show_bits = show_list (fun bit -> if bit then "1" else "0")
let show_chances show = show_list (fun (p, outcome) -> show_list Fun.id [show_fraction p; show outcome])

let choices m rows =
  let families = Array.of_list (counted (fun () -> Array.of_list (times m (fun () -> times rows read)))) in
  let priority = times rows read in
  let among some order =
    let present = List.map of_nat some in
    List.map to_nat (List.filter (fun x -> List.mem x present) order) in
  let sort left =
    let lists = Array.map (among left) families.(List.length left mod Array.length families) in
    fun i -> lists.(of_nat i) in
  { Model.sort; pick = (fun _ tied -> List.hd (among tied priority)) }

let step () =
  let crowding = if read () = 1 then Model.tcd else Model.classic in
  let how = if read () = 1 then Model.Sequential else Model.OneShot in
  let size = read () in
  let m = read () in
  let r = counted (fun () -> times m fraction) in
  let c = choices m (List.length r) in
  let m, n = to_nat m, to_nat size in
  let measured rows = show_list show_entry (Model.measured crowding m r c rows) in
  let fronts = show_list (show_list show_row) (Model.fronts m r) in
  if size = 0 then [fronts; measured (Model.rows r); "[]"; "[]"]
  else
    let survivors = List.sort compare (List.map of_nat (Model.survivors crowding how m r n c)) in
    [fronts; measured (Model.critical m r n); show_list show_entry (Model.removed crowding how m r n c);
     show_list string_of_int survivors]

(* A string comes as its length, and then as numbers of up to 50 bits each. *)
let bits () =
  let n = read () in
  let words = Array.of_list (times ((n + 49) / 50) read) in
  List.init n (fun i -> (words.(i / 50) lsr (i mod 50)) land 1 = 1)

let chances () =
  let kind = read () in
  let how = if read () = 1 then Model.OneBit else Model.Bitwise in
  let rate = fraction () in
  let population = counted bits in
  let outcomes =
    if kind = 0 then Model.random_start (Model.length (List.hd population)) (Model.length population)
    else Model.children (if kind = 1 then Model.Fair else Model.Random rate) how population in
  show_chances (show_list show_bits) (List.filter (fun (p, _) -> p.Model.qnum <> Model.Z0) outcomes)

let bit_laws () =
  let laws = match counted bits with
    | [x; y] -> Model.crossover_laws x y
    | parents -> Model.mutation_laws (List.hd parents) in
  show_list (show_chances (fun bit -> if bit then "1" else "0")) laws

let parents () =
  let mates = if read () = 1 then Model.Fair else Model.Random { Model.qnum = Model.Z0; qden = Model.XH } in
  let size = to_nat (read ()) in
  let row = function Model.Mutant row -> show_row row | Model.Cross _ -> "-1" in
  let law child = List.filter (fun (p, _) -> p.Model.qnum <> Model.Z0) (Model.origin_of mates size (to_nat child)) in
  show_list (fun child -> show_chances row (law child)) (counted read)

let values () =
  let name = read () in
  let count = to_nat (read ()) in
  let b = to_nat (read ()) in
  let k = to_nat (read ()) in
  let benchmarks =
    [Model.oneminmax count b; Model.cocz count b; Model.lotz count b; Model.ojzj k count b; Model.dltb b] in
  show_list (fun x -> show_list show_fraction ((List.nth benchmarks name).Model.fitness x)) (counted bits)

(* Whether the model, given the certificate's orders and removals as its choices, can give the answer. *)
let certificate () =
  let truthful = read () = 1 in
  let crowding = if truthful then Model.tcd else Model.classic in
  let sequential = read () = 1 in
  let m = read () in
  let r = counted (fun () -> times m fraction) in
  let values = counted (fun () -> if read () = 1 then Model.Infinite else Model.Finite (fraction ())) in
  let survivors = counted read in
  let removals = counted read in
  let families = counted (fun () -> let gone = read () in (gone, times m (fun () -> counted read))) in
  let m, n = to_nat m, to_nat (List.length survivors) in
  let front = if values = [] then Model.critical m r n else Model.rows r in
  let accepted = ref true in
  let sort left =
    let gone = List.length front - List.length left in
    let since, lists = List.find (fun (number, _) -> number <= gone) (List.rev families) in
    let later = List.filteri (fun j _ -> since <= j && j < gone) removals in
    let orders i = List.map to_nat (List.filter (fun x -> not (List.mem x later)) (List.nth lists (of_nat i))) in
    (* The classic distance takes uncorrelated orders, so each list is tested as that of a single objective. *)
    let tested = if truthful then [(m, r, orders)] else List.init (of_nat m) (fun i ->
      (to_nat 1, List.map (fun x -> [List.nth x i]) r, fun _ -> orders (to_nat i))) in
    if not (List.for_all (fun (m, r, o) -> Model.is_legal m r o left) tested) then accepted := false;
    orders in
  let pick left tied =
    let gone = List.length front - List.length left in
    let allowed = if sequential then List.filteri (fun j _ -> j = gone) removals else removals in
    match List.find_opt (fun x -> List.mem (of_nat x) allowed) tied with
    | Some x -> x
    | None -> accepted := false; List.hd tied in
  let c, how = { Model.sort; pick }, if sequential then Model.Sequential else Model.OneShot in
  let equal a (_, b) = Model.at_most a b && Model.at_most b a in
  let fits =
    if values <> [] then List.for_all2 equal values (Model.measured crowding m r c front)
    else
      let sorted rows = List.sort compare rows in
      sorted (List.map of_nat (Model.survivors crowding how m r n c)) = sorted survivors
      && sorted (List.map (fun (x, _) -> of_nat x) (Model.removed crowding how m r n c)) = sorted removals in
  if fits && !accepted then "true" else "false"

let () =
  try
    while true do
      let kinds = [(fun () -> show_list Fun.id (step ())); chances; certificate; bit_laws; values; parents] in
      print_endline (List.nth kinds (read ()) ())
    done
  with End_of_file -> ()
