(** The values of the bi-objective OneMinMax, and how evenly a population spreads over them. *)

From TCD Require Export Model.Selection.

(** The value of a string of n bits with k ones. *)
Definition omm_value (n k : nat) : vector := [rational (n - k); rational k].
Definition omm (n : nat) : problem := fun v => exists k, (k <= n)%nat /\ v = omm_value n k.

Definition has_extremes (n : nat) (P : list vector) : Prop := In (omm_value n 0) P /\ In (omm_value n n) P.

(** The maximal empty interval is at most L: each value but the last has a larger one within L. *)
Definition mei_at_most (n : nat) (P : list vector) (L : Q) : Prop :=
  forall k, (k < n)%nat -> In (omm_value n k) P ->
    exists l, (k < l <= n)%nat /\ In (omm_value n l) P /\ rational (l - k) <= L.

(** The setting of Lemmas 11 and 12. *)
Definition sequential_on_omm (n : nat) (r : run) : Prop :=
  (1 <= n)%nat /\ (2 <= size r)%nat /\ objectives r = 2%nat /\ selection r = Sequential /\ runs_on (omm n) r.
