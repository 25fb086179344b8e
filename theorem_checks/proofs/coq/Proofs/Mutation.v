(** What one mutation gains in expectation. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Variation Proofs.Basics Proofs.Expectation Proofs.Powers Proofs.Strings.

Lemma expected_flips rate a x g : expected (flips rate (a :: x)) g ==
  rate * expected (flips rate x) (fun y : bits => g (negb a :: y)) +
  (1 - rate) * expected (flips rate x) (fun y : bits => g (a :: y)).
Proof.
  unfold flips. simpl map. rewrite expected_independently, !expected_cons, expected_nil. now rewrite Qplus_0_r.
Qed.

Lemma flips_over rate x : 0 <= rate <= 1 -> distribution_over (fun y : bits => length y = length x) (flips rate x).
Proof.
  intros Hrate. induction x as [|a x IH]; [now apply surely_over|]. apply (bind_over (fun _ => True)).
  - split; [repeat constructor|rewrite !expected_cons, expected_nil]; lra.
  - intros b _. apply (bind_over _ _ _ _ IH). intros y Hy. apply surely_over. simpl. now rewrite Hy.
Qed.

Lemma neighbours_length x : length (neighbours x) = length x /\ forall y, In y (neighbours x) -> length y = length x.
Proof.
  induction x as [|a x [count each]]; simpl; [easy|]. rewrite map_length. split; [now f_equal|].
  intros y [<-|(z & <- & Hz%each)%in_map_iff]; simpl; congruence.
Qed.

Lemma mutation_over how x :
  (1 <= length x)%nat -> distribution_over (fun y : bits => length y = length x) (mutation how x).
Proof.
  intros Hx. destruct how; [apply flips_over, reciprocal_range|].
  apply uniform_over; [now destruct x|]. apply Forall_forall, neighbours_length.
Qed.

Section Pull.
  Variable n : nat.
  Let rate := 1 / rational n.
  Implicit Types (x y : bits) (gain : bits -> nat).

  (** The sum of the gains of all strings, each divided by n for every bit in which it differs from x. *)
  Fixpoint pull x gain : Q :=
    match x with
    | [] => rational (gain [])
    | a :: x => pull x (fun y => gain (a :: y)) + rate * pull x (fun y => gain (negb a :: y))
    end.

  Lemma pull_le x : forall gain more, (forall y, length y = length x -> (gain y <= more y)%nat) ->
    pull x gain <= pull x more.
  Proof.
    induction x as [|a x IH]; intros gain more H; simpl; [now apply rational_le, H|].
    apply Qplus_le_compat; [|rewrite !(Qmult_comm rate); apply Qmult_le_compat_r; [|apply reciprocal_range]];
      apply IH; intros y Hy; apply H; simpl; congruence.
  Qed.

  Lemma pull_stays x : forall gain, rational (gain x) <= pull x gain.
  Proof.
    induction x as [|a x IH]; intros gain; simpl; [lra|]. pose proof (reciprocal_range n) as Hrate. fold rate in Hrate.
    pose proof (IH (fun y => gain (a :: y))) as same. pose proof (IH (fun y => gain (negb a :: y))) as other.
    pose proof (rational_nonneg (gain (negb a :: x))). cbv beta in *. nra.
  Qed.

  Lemma pull_nonneg x gain : 0 <= pull x gain.
  Proof. apply (Qle_trans _ _ _ (rational_nonneg (gain x)) (pull_stays x gain)). Qed.

  Lemma pull_cons a x gain :
    pull x (fun y => gain (a :: y)) <= pull (a :: x) gain /\ rate * pull x (fun y => gain (negb a :: y)) <=
      pull (a :: x) gain.
  Proof.
    simpl. pose proof (reciprocal_range n) as Hrate. fold rate in Hrate.
    pose proof (pull_nonneg x (fun y => gain (a :: y))). pose proof (pull_nonneg x (fun y => gain (negb a :: y))). nra.
  Qed.

  Lemma pull_prefix x z : forall gain, pull x (fun y => gain (y ++ z)) <= pull (x ++ z) gain.
  Proof.
    induction x as [|a x IH]; intros gain; simpl; [apply pull_stays|].
    apply Qplus_le_compat; [|rewrite !(Qmult_comm rate); apply Qmult_le_compat_r; [|apply reciprocal_range]];
      apply (IH (fun y => gain (_ :: y))).
  Qed.

  Lemma pull_app x z : forall gain, gain (x ++ z) = 0%nat ->
    pull x (fun y => gain (y ++ z)) + pull z (fun y => gain (x ++ y)) <= pull (x ++ z) gain.
  Proof.
    induction x as [|a x IH]; intros gain none; simpl in *.
    - rewrite none. change (0 + pull z gain <= pull z gain). lra.
    - specialize (IH (fun y => gain (a :: y)) none). pose proof (pull_prefix x z (fun y => gain (negb a :: y))).
      pose proof (reciprocal_range n) as Hrate. fold rate in Hrate. cbv beta in *. nra.
  Qed.

  Lemma pull_rewrite u old v : forall new gain, length new = length old ->
    power rate (length old) * rational (gain (u ++ new ++ v)) <= pull (u ++ old ++ v) gain.
  Proof.
    pose proof (reciprocal_range n) as Hrate. fold rate in Hrate. induction u as [|a u IH].
    - induction old as [|a old IH]; intros [|c new] gain [=]; simpl app; simpl power;
        [pose proof (pull_stays v gain); lra|].
      specialize (IH new (fun y => gain (c :: y)) ltac:(trivial)). simpl in IH. destruct (pull_cons a (old ++ v) gain).
      pose proof (pull_nonneg (old ++ v) (fun y => gain (c :: y))). destruct a, c; simpl negb in *; nra.
    - intros new gain H. apply (Qle_trans _ _ _ (IH new (fun y => gain (a :: y)) H)), pull_cons.
  Qed.

  Lemma pull_jump side x least : forall k gain, (k <= tally (negb side) x)%nat ->
    (forall y, length y = length x -> tally side y = (k + tally side x)%nat -> (least <= gain y)%nat) ->
    power rate k * rational least <= pull x gain.
  Proof.
    pose proof (reciprocal_range n) as Hrate. fold rate in Hrate.
    assert (stay : forall x gain, (least <= gain x)%nat -> 1 * rational least <= pull x gain).
    { intros z gain H%rational_le. pose proof (pull_stays z gain). lra. }
    induction x as [|a x IH]; intros [|k] gain Hk enough; try (now apply stay, enough); [easy|].
    destruct (pull_cons a x gain) as [same other]. destruct (bool_dec a side) as [->|differs].
    - eapply Qle_trans; [|exact same]. apply IH; [now destruct side|]. intros y Hy Ht.
      apply enough; destruct side; simpl; lia.
    - eapply Qle_trans; [|exact other]. simpl power. rewrite <- Qmult_assoc, !(Qmult_comm rate).
      apply Qmult_le_compat_r; [|lra]. apply IH; [destruct a, side; simpl in *; easy || lia|].
      intros y Hy Ht. apply enough; destruct a, side; simpl; easy || lia.
  Qed.

  Lemma pull_step side x least : forall gain,
    (forall y, length y = length x -> tally side y = S (tally side x) -> (least <= gain y)%nat) ->
    rate * rational least * rational (tally (negb side) x) <= pull x gain.
  Proof.
    pose proof (reciprocal_range n) as Hrate. fold rate in Hrate. induction x as [|a x IH]; intros gain enough.
    - simpl. pose proof (rational_nonneg (gain [])). change (rational 0) with 0. lra.
    - specialize (IH (fun y => gain (a :: y))). lapply IH; [clear IH; intros IH|].
      2: intros y Hy Ht; apply enough; destruct a, side; simpl; lia.
      destruct (bool_dec a side) as [->|differs].
      + replace (tally (negb side) (side :: x)) with (tally (negb side) x) by now destruct side.
        apply (Qle_trans _ _ _ IH), pull_cons.
      + replace (tally (negb side) (a :: x)) with (S (tally (negb side) x)) by now destruct a, side.
        assert (first : (least <= gain (negb a :: x))%nat) by (apply enough; now destruct a, side).
        apply rational_le in first. pose proof (pull_stays x (fun y => gain (negb a :: y))). rewrite rational_S.
        simpl pull. cbv beta in *. nra.
  Qed.

  Lemma pull_below_flips x : forall gain,
    power (1 - rate) (length x) * pull x gain <= expected (flips rate x) (fun y => rational (gain y)) /\
    (gain x = 0%nat ->
      power (1 - rate) (pred (length x)) * pull x gain <= expected (flips rate x) (fun y => rational (gain y))).
  Proof.
    pose proof (reciprocal_range n) as Hrate. fold rate in Hrate. induction x as [|a x IH]; intros gain.
    - unfold flips. simpl. rewrite expected_surely. lra.
    - rewrite expected_flips. destruct (IH (fun y => gain (a :: y))) as [same moved].
      destruct (IH (fun y => gain (negb a :: y))) as [other _]. simpl pull. simpl pred. simpl length. simpl power.
      pose proof (power_nonneg (1 - rate) (length x) ltac:(lra)).
      pose proof (pull_nonneg x (fun y => gain (negb a :: y))).
      split.
      + assert (0 <= rate * rate * (power (1 - rate) (length x) * pull x (fun y => gain (negb a :: y))))
          by (apply Qmult_le_0_compat; nra).
        nra.
      + intros none. specialize (moved none).
        destruct x; simpl pred in moved; simpl length in *; simpl power in *; [|nra].
        unfold flips in *. simpl in *. rewrite !expected_surely, none. change (rational 0) with 0. lra.
  Qed.

  (** The pull at x is at least amount / w. The lemmas on this need only whole numbers. *)
  Definition pulls x gain (w amount : nat) : Prop := rational amount <= rational w * pull x gain.

  Lemma pulls_nothing x gain w : pulls x gain w 0.
  Proof. apply Qmult_le_0_compat; [apply rational_nonneg|apply pull_nonneg]. Qed.

  (** Two parts of a string pull together. *)
  Lemma pulls_app x z gain left right w a c : pulls x left w a -> pulls z right w c -> gain (x ++ z) = 0%nat ->
    (forall y, length y = length x -> left y <= gain (y ++ z))%nat ->
    (forall y, length y = length z -> right y <= gain (x ++ y))%nat -> pulls (x ++ z) gain w (a + c).
  Proof.
    unfold pulls. intros Hx Hz none%pull_app Hleft%pull_le Hright%pull_le. rewrite rational_plus.
    pose proof (rational_nonneg w). nra.
  Qed.

  Hypothesis Hn : (1 <= n)%nat.

  Lemma pulls_by k least x gain w amount :
    power rate k * rational least <= pull x gain -> (amount * n ^ k <= w * least)%nat -> pulls x gain w amount.
  Proof.
    intros H enough%rational_le. rewrite !rational_mult, rational_pow in enough. unfold pulls.
    pose proof (power_inverse _ _ k (reciprocal n Hn)) as inverse. fold rate in inverse.
    pose proof (power_nonneg rate k (proj1 (reciprocal_range n))) as Hp.
    apply (Qmult_le_compat_r _ _ (power rate k)) in enough; trivial.
    rewrite <- Qmult_assoc, inverse in enough. pose proof (rational_nonneg w). nra.
  Qed.

  (** By writing k given bits. *)
  Lemma pulls_rewrite u old new v gain w amount : length new = length old ->
    (amount * n ^ length old <= w * gain (u ++ new ++ v))%nat -> pulls (u ++ old ++ v) gain w amount.
  Proof. intros H. now apply pulls_by, pull_rewrite. Qed.

  (** By turning k bits to one side. *)
  Lemma pulls_jump side k least x gain w amount : (k <= tally (negb side) x)%nat ->
    (forall y, length y = length x -> tally side y = k + tally side x -> least <= gain y)%nat ->
    (amount * n ^ k <= w * least)%nat -> pulls x gain w amount.
  Proof. intros Hk H. now apply pulls_by, (pull_jump side). Qed.

  (** By turning any one bit to one side. *)
  Lemma pulls_step side least x gain w amount :
    (forall y, length y = length x -> tally side y = S (tally side x) -> least <= gain y)%nat ->
    (amount * n <= w * (least * tally (negb side) x))%nat -> pulls x gain w amount.
  Proof.
    intros H%pull_step enough. apply (pulls_by 1 (least * tally (negb side) x)); [|now rewrite Nat.pow_1_r].
    rewrite rational_mult. simpl power. lra.
  Qed.

  (** No other bit flips with probability at least 1/3. *)
  Theorem pulls_mutation x gain w amount : length x = n -> gain x = 0%nat -> pulls x gain w amount ->
    rational amount <= rational (3 * w) * expected (mutation Bitwise x) (fun y => rational (gain y)).
  Proof.
    unfold pulls. intros Hx none H. pose proof (proj2 (pull_below_flips x gain) none) as below.
    pose proof (others_stay (pred n)) as third. replace (S (pred n)) with n in third by lia.
    simpl mutation. rewrite Hx in *. fold rate in third |- *. rewrite rational_mult. change (rational 3) with 3.
    pose proof (pull_nonneg x gain). pose proof (rational_nonneg w).
    assert (pull x gain <= 3 * expected (flips rate x) (fun y => rational (gain y))) by nra. nra.
  Qed.
End Pull.

Definition one_more (side : bool) (x y : bits) : bool := (tally side y =? S (tally side x))%nat.

Lemma neighbours_with_one_more side x :
  sum (map (fun y => if one_more side x y then 1 else 0) (neighbours x)) == rational (tally (negb side) x).
Proof.
  induction x as [|a x IH]; [reflexivity|]. simpl neighbours. rewrite map_cons, map_map. cbn [sum fold_right].
  fold (sum (map (fun y => if one_more side (a :: x) (a :: y) then 1 else 0) (neighbours x))).
  rewrite (map_ext _ (fun y => if one_more side x y then 1 else 0)), IH by (intros y; now destruct a, side).
  unfold one_more. destruct (Nat.eqb_spec (tally side (negb a :: x)) (S (tally side (a :: x)))) as [H|H];
    destruct a, side; simpl in *; try lia; rewrite ?rational_S; ring.
Qed.

(** Either mutation turns one more bit to a side with probability at least (other bits) / 3n. *)
Theorem mutation_gains how side x : (1 <= length x)%nat ->
  rational (tally (negb side) x) <= 3 * rational (length x) * probability (mutation how x) (one_more side x).
Proof.
  intros Hx. destruct how.
  - unfold probability. rewrite (expected_ext _ _ (fun y => rational (if one_more side x y then 1 else 0)))
      by (intros y; now destruct (one_more side x y)).
    rewrite <- (rational_mult 3).
    apply (pulls_mutation (length x) Hx x (fun y => if one_more side x y then 1 else 0)%nat); trivial.
    + unfold one_more. destruct (Nat.eqb_spec (tally side x) (S (tally side x))); lia.
    + apply (pulls_step _ Hx side 1); [|lia]. intros y _ H. unfold one_more. now rewrite H, Nat.eqb_refl.
  - unfold probability. simpl mutation.
    rewrite expected_uniform, neighbours_with_one_more, (proj1 (neighbours_length x)).
    apply rational_positive in Hx. pose proof (rational_nonneg (tally (negb side) x)).
    rewrite <- Qmult_assoc, Qmult_div_r; lra.
Qed.
