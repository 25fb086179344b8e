(** The steps of the paper's proofs that are claims of their own. *)

From TCD Require Export Model.OneMinMax.

(** The sorted lists after the removal of x, with ties in the order that they had. *)
Definition without (x : nat) (o : orders) : orders := fun i => filter (fun y => negb (y =? x)%nat) (o i).

(** Removing an individual of tCD 0 changes no other tCD. *)
Definition zero_removal : Prop :=
  forall m R F o x y, (1 <= m)%nat -> NoDup F -> legal_orders m R o F -> In x F -> In y F -> y <> x ->
  equal (tcd m R o x) (Finite 0) -> equal (tcd m R (without x o) y) (tcd m R o y).

(** A removal never lowers a tCD. *)
Definition never_lower : Prop :=
  forall m R F o x y, NoDup F -> legal_orders m R o F -> In x F -> In y F -> y <> x ->
  at_most (tcd m R o y) (tcd m R (without x o) y) = true.

(** On a front with two objectives, such as any population on OneMinMax, the finite tCDs sum to at most 4. *)
Definition finite_sum : Prop :=
  forall R F o, NoDup F -> legal_orders 2 R o F -> (forall x, In x F -> dominated_among 2 R F x = false) ->
  sum (map (fun x => match tcd 2 R o x with Finite q => q | Infinite => 0 end) F) <= 4.

(** On OneMinMax with both extremes, let x be the only individual with k ones, and j and l the nearest numbers of
    ones that occur below and above k. Then the gap l - j that x leaves is tCD(x) n / 2. *)
Definition removal_gap : Prop :=
  forall n R F o x j k l, NoDup F -> legal_orders 2 R o F -> In x F -> (j < k < l)%nat -> (l <= n)%nat ->
  let P := map (value R) F in
  Forall (omm n) P -> has_extremes n P -> In (omm_value n j) P -> value R x = omm_value n k -> In (omm_value n l) P ->
  (forall y i, In y F -> (j < i < l)%nat -> value R y = omm_value n i -> y = x) ->
  equal (tcd 2 R o x) (Finite (2 * rational (l - j) / rational n)).

(** N individuals with both extremes have an MEI of at least n/(N-1), and so of at least the next whole number. *)
Definition best_mei : Prop :=
  forall n P L, (1 <= n)%nat -> has_extremes n P -> mei_at_most n P L -> rational n <= L * rational (length P - 1).
