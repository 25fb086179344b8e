(** Phases for benchmarks in which only the number of ones in a block matters. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Powers Proofs.Strings Proofs.Mutation.
From TCD Require Import Proofs.Generation Proofs.Descent Proofs.BlockPhases.

Local Open Scope nat_scope.

Definition apart (u v : nat) : nat := (u - v) + (v - u).

(** In how many ways, at least, the fewest flips turn u of b bits into v. *)
Definition ways (b u v : nat) : nat := if v =? S u then b - u else if u =? S v then u else 1.

Lemma pulls_ones n (score : nat -> nat) x v w : 1 <= n -> v <= length x -> let u := ones x in
  score u * n ^ apart u v <= w * ((score u - score v) * ways (length x) u v) ->
  pulls n x (fun y => score u - score (ones y)) w (score u).
Proof.
  intros Hn Hv u. pose proof (tally_ones x) as Hx. fold u in Hx.
  assert (lands : forall y, ones y = v -> score u - score v <= score u - score (ones y)) by now intros y ->.
  unfold ways. destruct (Nat.eqb_spec v (S u)); [|destruct (Nat.eqb_spec u (S v))].
  1, 2: replace (apart u v) with 1 by (unfold apart; lia); rewrite Nat.pow_1_r; intros enough.
  3: rewrite Nat.mul_1_r; intros enough; unfold apart in *; destruct (Nat.le_ge_cases u v).
  - apply (pulls_step n Hn true (score u - score v)); [|now replace (tally _ x) with (length x - u) by (simpl; lia)].
    intros y ? ?. pose proof (tally_ones y). apply lands. lia.
  - apply (pulls_step n Hn false (score u - score v)); [|now replace (tally _ x) with u by (simpl; lia)].
    intros y ? ?. pose proof (tally_ones y). apply lands. lia.
  - eapply (pulls_jump n Hn true); [| |exact enough]; [simpl; lia|]. intros y ? ?. pose proof (tally_ones y).
    apply lands. lia.
  - eapply (pulls_jump n Hn false); [| |exact enough]; [simpl; lia|]. intros y ? ?. pose proof (tally_ones y).
    apply lands. lia.
Qed.

Section Counting.
  Context {B : benchmark} {Y : layout} (HY : laid_out B Y) {A : algorithm} (Hkeeps : keeps_values B A).
  Local Notation b := (block_bits Y).
  Local Notation n := (bit_count B).
  Variable value_at : nat -> nat * nat.
  Hypothesis counts : forall y, length y = b -> block_value Y y = value_at (ones y).

  Theorem counts_lead letters (score : nat -> nat -> nat) cap w bits_of_letter bits_of_top :
    1 <= w -> length letters <= 2 ^ bits_of_letter -> count Y * cap <= 2 ^ bits_of_top ->
    (forall a u v, In a letters -> u <= b -> v <= b -> score a u <= count Y * cap ->
       pair_as_good (value_at v) (value_at u) -> score a v <= score a u) ->
    (forall a u, In a letters -> u <= b -> 0 < score a u <= count Y * cap ->
       exists v, v <= b /\ score a u * n ^ apart u v <= w * ((score a u - score a v) * ways b u v)) ->
    leads B A (fits_all Y letters (fun a y => score a (ones y) <=
      cap)) (fits_all Y letters (fun a y => score a (ones y) = 0))
      (3 * w * (bits_of_letter * count Y + bits_of_top + 1)).
  Proof.
    intros Hw few small monotone moves. apply (blocks_lead HY letters (fun a y => score a (ones y))); trivial.
    - intros a u v Ha Hu Hv Htop good. unfold block_as_good in good. rewrite !counts in good by trivial.
      apply monotone; trivial; [rewrite <- Hu|rewrite <- Hv]; apply ones_at_most.
    - intros a y Ha Hy Htop. destruct (Nat.eq_0_gt_0_cases (score a (ones y))) as [->|]; [apply pulls_nothing|].
      destruct (moves a (ones y)) as (v & Hv & enough); auto; [rewrite <- Hy; apply ones_at_most|].
      apply (pulls_ones n (score a) y v); rewrite ?Hy; trivial. apply Hkeeps.
  Qed.

  (** Each block walks, one bit at a time, from between [low a] and [high a] ones to a ones. On the way, nothing else
      dominates it, and at least 2n/w bits lead on. *)
  Theorem walk letters (low high : nat -> nat) w bits_of_letter : 1 <= w -> length letters <= 2 ^ bits_of_letter ->
    (forall a u, In a letters -> low a <= u <= high a -> low a <= a <= high a /\ high a <= b /\
       (forall v, v <= b -> pair_as_good (value_at v) (value_at u) -> v = u) /\
       (u < a -> 2 * n <= w * (b - u)) /\ (a < u -> 2 * n <= w * u)) ->
    leads B A (fits_all Y letters (fun a y => low a <= ones y <= high a)) (fits_all Y letters (fun a y => ones y = a))
      (3 * w * (bits_of_letter * count Y + (count Y + b) + 1)).
  Proof.
    intros Hw few path.
    set (score a u := if (low a <=? u) && (u <=? high a) then doubling (apart u a) else S (count Y * 2 ^ b)).
    assert (racing : forall a u, score a u <= count Y * 2 ^ b -> low a <= u <= high a).
    { intros a u. unfold score. destruct (Nat.leb_spec (low a) u), (Nat.leb_spec u (high a)); simpl; lia. }
    assert (on_path : forall a u, low a <= u <= high a -> score a u = doubling (apart u a)).
    { intros a u. unfold score. destruct (Nat.leb_spec (low a) u), (Nat.leb_spec u (high a)); simpl; lia. }
    eapply leads_weaken; [apply (counts_lead letters score (2 ^ b) w bits_of_letter (count Y + b)); trivial|trivial|..].
    - rewrite Nat.pow_add_r. apply Nat.mul_le_mono_r, Nat.lt_le_incl, below_exponential.
    - intros a u v Ha _ Hv Hu%racing good. destruct (path a u Ha Hu) as (_ & _ & alone & _). now rewrite (alone v).
    - intros a u Ha _ [positive Hu%racing]. destruct (path a u Ha Hu) as (inside & Hb & _ & up & down).
      rewrite on_path in * by trivial. assert (apart u a <> 0) by (rewrite <- doubling_zero; lia).
      assert (exists v, low a <= v <= high a /\ apart u v = 1 /\ apart v a < apart u a /\ 2 * n <= w * ways b u v)
        as (v & Hv & Hstep & nearer%doubling_gain & many).
      { unfold apart, ways in *. destruct (le_lt_dec a u); [exists (pred u)|exists (S u)];
          repeat match goal with |- context [?i =? ?j] => destruct (Nat.eqb_spec i j) end; lia. }
      exists v. split; [lia|]. rewrite Hstep, Nat.pow_1_r, on_path by trivial. nia.
    - intros P. apply (fits_next HY). intros a Ha. exists a. split; [trivial|]. intros y _ Hy.
      rewrite on_path by trivial.
      apply doubling_bound. destruct (path a _ Ha Hy). unfold apart. lia.
    - intros P. apply (fits_next HY). intros a Ha. exists a. split; [trivial|]. intros y _ zero.
      rewrite on_path, doubling_zero in zero by (apply racing; lia). unfold apart in zero. lia.
  Qed.
End Counting.
