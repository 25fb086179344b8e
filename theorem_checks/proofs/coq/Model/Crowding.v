(** The truthful crowding distance (Algorithm 2) and the classic one (Equation 1). *)

From Coq Require Export Permutation Sorted.
From TCD Require Export Model.Dominance.

Inductive distance := Finite (q : Q) | Infinite.

Definition add (a b : distance) : distance :=
  match a, b with Finite p, Finite q => Finite (p + q) | _, _ => Infinite end.
Definition at_most (a b : distance) : bool :=
  match a, b with _, Infinite => true | Infinite, Finite _ => false | Finite p, Finite q => Qle_bool p q end.
Definition exceeds (a : distance) (q : Q) : Prop := at_most a (Finite q) = false.
Definition equal (a b : distance) : Prop := at_most a b = true /\ at_most b a = true.

Definition total (terms : list distance) : distance := fold_right add (Finite 0) terms.
(** The minimum of nothing is infinite. *)
Definition minimum (terms : list distance) : distance :=
  fold_right (fun a b => if at_most a b then a else b) Infinite terms.

Fixpoint before (x : nat) (order : list nat) : list nat :=
  match order with [] => [] | y :: rest => if (y =? x)%nat then [] else y :: before x rest end.

(** For each objective, a list of rows: S_{i.1}, ..., S_{i.|S|} in the paper. *)
Definition orders := nat -> list nat.

Section Crowding.
  Variables (m : nat) (R : list vector) (o : orders).
  Let f (i x : nat) : Q := objective i (value R x).

  (** Lines 2 to 4: each list has the rows of F from best to worst, and all list the copies of a vector alike. *)
  Definition descending (F : list nat) : Prop :=
    forall i, (i < m)%nat -> Permutation F (o i) /\ StronglySorted (fun x y => f i y <= f i x) (o i).
  Definition correlated : Prop :=
    forall i j v, (i < m)%nat -> (j < m)%nat ->
      filter (fun x => same m v (value R x)) (o i) = filter (fun x => same m v (value R x)) (o j).
  Definition legal_orders (F : list nat) : Prop := descending F /\ correlated.

  (** Line 9. In Coq, q / 0 is 0, so a constant objective adds nothing. *)
  Definition range (i : nat) : Q := f i (hd 0%nat (o i)) - f i (last (o i) 0%nat).
  Definition l1 (x y : nat) : Q := sum (map (fun i => Qabs (f i x - f i y) / range i) (seq 0 m)).

  (** Lines 5 to 11. The first row of a list has nobody before it, which makes it infinite. *)
  Definition tcd_term (x i : nat) : distance := minimum (map (fun y => Finite (l1 y x)) (before x (o i))).
  Definition tcd (x : nat) : distance := total (map (tcd_term x) (seq 0 m)).

  Definition classic_term (x i : nat) : distance :=
    match rev (before x (o i)), rev (before x (rev (o i))) with
    | better :: _, worse :: _ => Finite ((f i better - f i worse) / range i)
    | _, _ => Infinite
    end.
  Definition classic (x : nat) : distance := total (map (classic_term x) (seq 0 m)).
End Crowding.
