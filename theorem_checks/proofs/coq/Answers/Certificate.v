(** A test of [legal_orders] that can be run. The model's selection and this test together decide a certificate. *)

From TCD Require Import Model.Crowding.

Fixpoint sorted (le : nat -> nat -> bool) (l : list nat) : bool :=
  match l with [] => true | x :: rest => forallb (le x) rest && sorted le rest end.

Definition same_rows (F l : list nat) : bool :=
  forallb (fun x => count_occ Nat.eq_dec F x =? count_occ Nat.eq_dec l x)%nat (F ++ l).

Definition is_legal (m : nat) (R : list vector) (o : orders) (F : list nat) : bool :=
  let f i x := objective i (value R x) in
  let copies x i := filter (fun y => same m (value R x) (value R y)) (o i) in
  forallb (fun i => same_rows F (o i) && sorted (fun x y => Qle_bool (f i y) (f i x)) (o i)) (seq 0 m) &&
  forallb (fun i => forallb (fun x => if list_eq_dec Nat.eq_dec (copies x i) (copies x 0%nat) then true else false) F)
    (seq 0 m).
