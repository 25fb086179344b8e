(** OneMinMax: first the corners, where each block is all zeros or all ones, and then each value from its nearest
    corner. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Powers Proofs.Strings.
From TCD Require Import Proofs.Generation Proofs.Descent Proofs.BlockPhases Proofs.CountingPhases.

Local Open Scope nat_scope.

Definition omm_time (n count b : nat) : nat := 3 * n * (count + lg n + 1) + 24 * count * (lg n * count + count + b + 1).

(** This serves for COCZ too: no number of ones in a block dominates another. *)
Section Balanced.
  Context {B : benchmark} {Y : layout} (HY : laid_out B Y) {A : algorithm} (Hkeeps : keeps_values B A).
  Local Notation b := (block_bits Y).
  Local Notation n := (bit_count B).
  Variable value_at : nat -> nat * nat.
  Hypothesis counts : forall y, length y = b -> block_value Y y = value_at (ones y).
  Hypothesis balanced : forall u v, u <= b -> v <= b -> pair_as_good (value_at v) (value_at u) -> v = u.
  Hypothesis short_head : head Y <= count Y * b.

  Theorem balanced_lead : leads B A (fun P => exists x, In x P /\ full Y x) (covered B) (omm_time n (count Y) b).
  Proof.
    pose proof (has_bits (is_sound Hkeeps)) as Hn. pose proof (all_bits _ _ HY) as Hbits.
    pose proof (below_lg n) as Hlg.
    assert (Hb : 1 <= count Y /\ b <= n) by (destruct (count Y); lia).
    apply (leads_then (middle := fits_all Y [0; b] (fun a y => ones y = a))).
    - eapply leads_weaken; [apply (counts_lead HY Hkeeps _ counts [0; b] (fun a u => apart u a) b n 1 (lg n))|lia|..];
        try lia; [reflexivity|..].
      + intros a u v _ Hu Hv _ good. now rewrite (balanced u v).
      + intros a u Ha Hu [away _]. unfold ways, apart in *. destruct Ha as [<-|[<-|[]]]; [exists (pred u)|exists (S u)];
          (split; [lia|]); match goal with |- context [n ^ ?e] => replace e with 1 by lia end; rewrite Nat.pow_1_r;
          repeat match goal with |- context [?i =? ?j] => destruct (Nat.eqb_spec i j) end; nia.
      + intros P. apply (fits_at_first HY). intros a y Ha Hy. pose proof (ones_at_most y). unfold apart. simpl in Ha.
        lia.
      + intros P. apply (fits_next HY). intros a Ha. exists a. split; [trivial|]. unfold apart. lia.
    - set (low a := if 2 * a <=? b then 0 else a). set (high a := if 2 * a <=? b then a else b).
      eapply leads_weaken; [apply (walk HY Hkeeps _ counts (seq 0 (S b)) low high (8 * count Y) (lg n))|lia|..].
      + lia.
      + rewrite seq_length. lia.
      + intros a u Ha%in_seq0. unfold low, high. destruct (Nat.leb_spec (2 * a) b); intros Hu;
          repeat split; try (intros; apply balanced; trivial); try lia; nia.
      + intros P. apply (fits_next HY). intros a Ha%in_seq0. unfold low, high.
        destruct (2 * a <=? b); [exists 0|exists b]; (split; [simpl; auto|lia]).
      + intros P. apply (fits_cover HY). intros u Hu. exists (ones u). pose proof (ones_at_most u).
        split; [apply in_seq0; lia|].
        intros y Hy E. unfold block_as_good. rewrite !counts, E by trivial. now split.
  Qed.
End Balanced.

Lemma omm_lead count b A : keeps_values (oneminmax count b) A ->
  leads (oneminmax count b) A (fun P => exists x, In x P) (covered (oneminmax count b)) (omm_time (count * b) count b).
Proof.
  intros Hkeeps. eapply leads_weaken;
    [apply (balanced_lead (blockwise_laid_out _ count b) Hkeeps (fun u => (b - u, u)))|..]; simpl; trivial.
  - now intros y ->.
  - intros u v Hu Hv []. simpl in *. lia.
  - lia.
  - intros P _ [x Hx]. now exists x.
Qed.

Lemma ones_of_blocks count b x : length x = count * b -> In (map ones (blocks count b x)) (words (seq 0 (S b)) count).
Proof.
  intros [Hcount lengths]%blocks_of. apply in_words. rewrite map_length. split; [trivial|].
  rewrite Forall_forall in lengths.
  intros u (y & <- & <-%lengths)%in_map_iff. apply in_seq0, le_n_S, ones_at_most.
Qed.

Lemma same_ones (R : bits -> bits -> Prop) b xs : forall ys, map ones xs = map ones ys ->
  Forall (fun y => length y = b) xs -> Forall (fun y => length y = b) ys ->
  (forall x y, length x = length y -> ones x = ones y -> R x y) -> Forall2 R xs ys.
Proof.
  induction xs; intros [|y ys] [=]; do 2 inversion_clear 1; intros alike; constructor; auto. apply alike; congruence.
Qed.

Lemma omm_width count b N : (b + 1) ^ count <= N -> at_least_the_width (oneminmax count b) N.
Proof.
  intros HN. apply (width_by_keys _ (fun x => map ones (blocks count b x)) (words (seq 0 (S b)) count)).
  - now rewrite words_length, seq_length, <- Nat.add_1_r.
  - apply ones_of_blocks.
  - intros x y Hx Hy E. left. apply as_vector_dominates, (same_ones _ b); trivial; try now apply blocks_of.
    now intros u v -> ->.
Qed.
