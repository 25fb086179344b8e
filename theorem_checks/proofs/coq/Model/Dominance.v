(** Dominance and non-dominated sorting (Section 2 of the paper). Every objective is maximised. *)

From Coq Require Export List Arith ZArith Bool QArith Qabs.
Export ListNotations.

Definition vector := list Q.
Definition objective (i : nat) (v : vector) : Q := nth i v 0.

Definition rational (k : nat) : Q := inject_Z (Z.of_nat k).
Definition sum (terms : list Q) : Q := fold_right Qplus 0 terms.

Section Dominance.
  (** The objectives are numbered from 0 to m - 1. *)
  Variable m : nat.

  Definition weakly_dominates (v w : vector) : bool :=
    forallb (fun i => Qle_bool (objective i w) (objective i v)) (seq 0 m).
  Definition strictly_dominates (v w : vector) : bool := weakly_dominates v w && negb (weakly_dominates w v).
  Definition same (v w : vector) : bool := weakly_dominates v w && weakly_dominates w v.
  Definition incomparable (v w : vector) : Prop := weakly_dominates v w = false /\ weakly_dominates w v = false.

  (** A population is a list of vectors. An individual is a row of it, so that copies can be told apart. *)
  Variable R : list vector.
  Definition rows : list nat := seq 0 (length R).
  Definition value (x : nat) : vector := nth x R [].

  Definition dominated_among (F : list nat) (x : nat) : bool :=
    existsb (fun y => strictly_dominates (value y) (value x)) F.

  (** Each front has the non-dominated rows among those that the earlier fronts leave.
      There are no more fronts than rows, and [most] counts down from there. *)
  Fixpoint fronts_of (most : nat) (F : list nat) : list (list nat) :=
    match most, F with
    | S most, _ :: _ =>
        filter (fun x => negb (dominated_among F x)) F :: fronts_of most (filter (dominated_among F) F)
    | _, _ => []
    end.
  Definition fronts : list (list nat) := fronts_of (length R) rows.
End Dominance.
