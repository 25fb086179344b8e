(** Bit-wise mutation turns one more bit to a wanted side with probability at least (other bits) / 3n. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Chance Proofs.Basics Proofs.Expectation.

Fixpoint power (q : Q) (k : nat) : Q := match k with O => 1 | S k => q * power q k end.

Lemma power_nonneg q k : 0 <= q -> 0 <= power q k.
Proof. intros Hq. induction k; simpl; nra. Qed.

Lemma power_inverse p q k : p * q == 1 -> power p k * power q k == 1.
Proof.
  intros inverse. induction k as [|k IH]; simpl; [reflexivity|].
  transitivity (p * q * (power p k * power q k)); [ring|now rewrite inverse, IH].
Qed.

Lemma power_below_quadratic u j : 0 <= u -> rational j * u <= 1 ->
  power (1 + u) j <= 1 + rational j * u + (rational j * u) * (rational j * u).
Proof.
  intros Hu. induction j as [|j IH]; simpl power.
  - change (rational 0) with 0. lra.
  - rewrite rational_S. intros small. pose proof (rational_nonneg j) as Hj.
    assert (Hv : 0 <= rational j * u) by nra.
    setoid_replace ((rational j + 1) * u) with (rational j * u + u) by ring.
    assert (rational j * u <= 1) by lra.
    set (v := rational j * u) in *. assert (below : power (1 + u) j <= 1 + v + v * v) by (apply IH; lra).
    assert (0 <= u * v * (1 - v)) by (apply Qmult_le_0_compat; nra). nra.
Qed.

Lemma mutation_rate k : 0 <= 1 / rational k <= 1.
Proof.
  destruct k as [|k]; [easy|]. rewrite rational_S. pose proof (rational_nonneg k).
  split; [apply Qle_shift_div_l|apply Qle_shift_div_r]; lra.
Qed.

(** (1 - 1/n)^(n-1) >= 1/3, with n = k + 1. *)
Lemma others_stay k : 1 # 3 <= power (1 - 1 / rational (S k)) k.
Proof.
  destruct (Nat.eq_0_gt_0_cases k) as [->|Hk]; [easy|]. apply rational_positive in Hk.
  assert (whole : rational k * (1 / rational k) == 1) by (field; lra).
  assert (Hu : 0 <= 1 / rational k) by nra.
  pose proof (power_below_quadratic _ k Hu) as below. rewrite whole in below. specialize (below (Qle_refl 1)).
  assert (inverse : (1 - 1 / rational (S k)) * (1 + 1 / rational k) == 1) by (rewrite rational_S; field; lra).
  apply (power_inverse _ _ k) in inverse. pose proof (mutation_rate (S k)).
  pose proof (power_nonneg (1 - 1 / rational (S k)) k ltac:(lra)). nra.
Qed.

(** The number of bits of x that are b. *)
Fixpoint count (b : bool) (x : bits) : nat :=
  match x with [] => O | a :: x => if Bool.eqb a b then S (count b x) else count b x end.

Lemma count_ones x : count true x = ones x /\ (count false x + ones x = length x)%nat.
Proof. unfold ones. induction x as [|[|] x IH]; simpl; lia. Qed.

Section Flips.
  Variable rate : Q.
  Hypothesis rate_range : 0 <= rate <= 1.

  Definition flips (x : bits) : distribution bits :=
    independently (map (fun bit => [(rate, negb bit); (1 - rate, bit)]) x).

  Lemma probability_flips a x event : probability (flips (a :: x)) event ==
    rate * probability (flips x) (fun y : bits => event (negb a :: y)) +
    (1 - rate) * probability (flips x) (fun y : bits => event (a :: y)).
  Proof.
    unfold probability, flips, bits. simpl map. rewrite expected_independently, !expected_cons, expected_nil.
    now rewrite Qplus_0_r.
  Qed.

  Lemma flips_over x : distribution_over (fun y => length y = length x) (flips x).
  Proof.
    induction x as [|a x IH]; [now apply surely_over|]. apply (bind_over (fun _ => True)).
    - split; [repeat constructor|rewrite !expected_cons, expected_nil]; lra.
    - intros b _. apply (bind_over _ _ _ _ IH). intros y Hy. apply surely_over. simpl. now rewrite Hy.
  Qed.

  Lemma flips_nonneg x event : 0 <= probability (flips x) event.
  Proof. apply (probability_range _ _ _ (flips_over x)). Qed.

  Lemma no_flip x : forall event : bits -> bool,
    event x = true -> power (1 - rate) (length x) <= probability (flips x) event.
  Proof.
    induction x as [|a x IH]; intros event holds.
    - unfold probability, flips. simpl. now rewrite expected_surely, holds.
    - rewrite probability_flips. specialize (IH (fun y : bits => event (a :: y)) holds).
      pose proof (flips_nonneg x (fun y : bits => event (negb a :: y))). simpl. nra.
  Qed.

  (** It is enough to flip one of the bits that are not b, and no other. *)
  Lemma one_flip b x : forall event : bits -> bool,
    (forall y, length y = length x -> count b y = S (count b x) -> event y = true) ->
    rational (count (negb b) x) * (rate * power (1 - rate) (pred (length x))) <= probability (flips x) event.
  Proof.
    induction x as [|a x IH]; intros event holds.
    - pose proof (flips_nonneg [] event). simpl. change (rational 0) with 0. lra.
    - assert (later : rational (count (negb b) x) * (rate * power (1 - rate) (length x)) <=
                      (1 - rate) * probability (flips x) (fun y : bits => event (a :: y))).
      { assert (bound := IH (fun y : bits => event (a :: y))). lapply bound.
        - destruct x; simpl length; simpl pred; simpl power; [simpl count; change (rational 0) with 0|]; nra.
        - intros y Hlength Hcount. apply holds; simpl; [|destruct (Bool.eqb a b)]; congruence. }
      rewrite probability_flips. simpl pred. destruct (bool_dec a b) as [->|differs].
      + replace (count (negb b) (b :: x)) with (count (negb b) x) by now destruct b.
        pose proof (flips_nonneg x (fun y : bits => event (negb b :: y))). nra.
      + replace (count (negb b) (a :: x)) with (S (count (negb b) x)) by now destruct a, b.
        assert (first : event (negb a :: x) = true) by (apply holds; now destruct a, b).
        apply (no_flip x (fun y : bits => event (negb a :: y))) in first. rewrite rational_S. nra.
  Qed.
End Flips.

Lemma mutation_over x : distribution_over (fun y => length y = length x) (mutation x).
Proof. apply flips_over, mutation_rate. Qed.

(** An event that holds of all strings with one more b than x has probability at least (other bits) / 3n. *)
Lemma mutation_gains b x event : (forall y, length y = length x -> count b y = S (count b x) -> event y = true) ->
  rational (count (negb b) x) <= 3 * rational (length x) * probability (mutation x) event.
Proof.
  intros holds. pose proof (one_flip _ (mutation_rate (length x)) b x event holds) as bound.
  change (flips _ x) with (mutation x) in bound. pose proof (rational_nonneg (count (negb b) x)) as Hc.
  destruct (length x) as [|k] eqn:Hlength.
  - destruct x; [|discriminate]. simpl count. change (rational 0) with 0. lra.
  - simpl pred in bound. pose proof (others_stay k) as third. pose proof (rational_positive (S k) ltac:(lia)) as Hn.
    apply (Qmult_le_l _ _ _ Hn) in bound. set (stay := power _ k) in *. set (c := rational (count _ x)) in *.
    setoid_replace (rational (S k) * (c * (1 / rational (S k) * stay))) with (c * stay) in bound by (field; lra). nra.
Qed.
