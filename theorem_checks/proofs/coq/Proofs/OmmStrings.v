(** The strings of the bi-objective OneMinMax and their values. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Model.OneMinMax Proofs.Basics.
From TCD Require Import Proofs.Strings Proofs.OneMinMaxFacts Proofs.Generation.

Local Open Scope nat_scope.

Section Strings.
  Variable n : nat.
  Local Notation B := (oneminmax 1 n).

  Lemma omm_bits : bit_count B = n.
  Proof. apply Nat.mul_1_l. Qed.

  Lemma omm_sound A : 1 <= n -> lawful B A -> sound B A.
  Proof. split; simpl; trivial; lia. Qed.

  Lemma omm_fitness x : length x = bit_count B -> fitness B x = omm_value n (ones x) /\ ones x <= n.
  Proof. rewrite omm_bits. intros <-. simpl. rewrite firstn_all. auto using ones_at_most. Qed.

  Lemma omm_as_good y x : length x = bit_count B -> length y = bit_count B -> as_good B y x <-> ones y = ones x.
  Proof.
    unfold as_good. intros [-> Hx]%omm_fitness [-> Hy]%omm_fitness. split; [now apply omm_weakly_dominates|].
    intros ->. apply weakly_dominates_refl.
  Qed.

  Variable P : list bits.
  Hypothesis lengths : forall x, In x P -> length x = bit_count B.

  Lemma in_values k : In (omm_value n k) (map (fitness B) P) <-> exists x, In x P /\ ones x = k.
  Proof.
    rewrite in_map_iff. split; intros (x & H & H'); exists x; split; trivial.
    - rewrite (proj1 (omm_fitness x (lengths x H'))) in H. now apply omm_value_injective in H.
    - rewrite <- H'. now apply omm_fitness, lengths.
  Qed.

  Lemma values_on_omm : Forall (omm n) (map (fitness B) P).
  Proof. apply Forall_map, Forall_forall. intros x [? ?]%lengths%omm_fitness. now exists (ones x). Qed.
End Strings.
