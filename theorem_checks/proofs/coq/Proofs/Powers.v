(** Powers of rationals, and logarithms of whole numbers. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Chance Proofs.Basics Proofs.Expectation.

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

Lemma reciprocal_range k : 0 <= 1 / rational k <= 1.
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
  apply (power_inverse _ _ k) in inverse. pose proof (reciprocal_range (S k)).
  pose proof (power_nonneg (1 - 1 / rational (S k)) k ltac:(lra)). nra.
Qed.

Lemma power_plus q j k : power q (j + k) == power q j * power q k.
Proof. induction j as [|j IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma power_times q j k : power q (k * j) == power (power q j) k.
Proof. induction k as [|k IH]; simpl; [|rewrite power_plus, IH]; reflexivity. Qed.

Lemma power_product p q k : power (p * q) k == power p k * power q k.
Proof. induction k as [|k IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma power_le p q k : 0 <= p <= q -> power p k <= power q k.
Proof. intros H. induction k; simpl; [lra|]. pose proof (power_nonneg p k (proj1 H)). nra. Qed.

Lemma power_one k : power 1 k == 1.
Proof. induction k; simpl; lra. Qed.

Lemma power_at_most_one q k : 0 <= q <= 1 -> power q k <= 1.
Proof. intros H. rewrite <- (power_one k). now apply power_le. Qed.

Lemma power_falls q j k : 0 <= q <= 1 -> (j <= k)%nat -> power q k <= power q j.
Proof. intros Hq. induction 1 as [|k _ IH]; simpl; [lra|]. pose proof (power_nonneg q k (proj1 Hq)). nra. Qed.

Lemma rational_pow j k : rational (j ^ k) == power (rational j) k.
Proof. induction k as [|k IH]; simpl; [|rewrite rational_mult, IH]; reflexivity. Qed.

Lemma power_below_hyperbola u k : 0 <= u <= 1 -> power (1 - u) k * (1 + rational k * u) <= 1.
Proof.
  intros Hu. induction k as [|k IH]; simpl power; [change (rational 0) with 0; lra|]. rewrite rational_S.
  pose proof (rational_nonneg k). pose proof (power_nonneg (1 - u) k ltac:(lra)).
  assert (0 <= power (1 - u) k * (u * u * (rational k + 1))) by (repeat apply Qmult_le_0_compat; lra). lra.
Qed.

Lemma reciprocal k : (1 <= k)%nat -> rational k * (1 / rational k) == 1.
Proof. intros Hk%rational_positive. field. lra. Qed.

(** (1 - 1/w)^w <= 1/2. *)
Lemma halving w L : (1 <= w)%nat -> power (1 - 1 / rational w) (L * w) <= power (1 # 2) L.
Proof.
  intros Hw. pose proof (reciprocal_range w) as Hu. rewrite power_times. apply power_le.
  split; [apply power_nonneg; lra|]. pose proof (power_below_hyperbola _ w Hu) as H. rewrite reciprocal in H; trivial.
  lra.
Qed.

Lemma halves L : rational (2 ^ L) * power (1 # 2) L == 1.
Proof. rewrite rational_pow. now apply power_inverse. Qed.

Local Open Scope nat_scope.

Lemma below_lg n : n < 2 ^ lg n.
Proof. destruct n; [simpl; lia|]. apply Nat.log2_spec. lia. Qed.

Lemma lg_range n : 1 <= n -> 1 <= lg n <= n.
Proof. intros Hn. pose proof (Nat.log2_lt_lin n). unfold lg. lia. Qed.

Lemma lg_le j k : j <= k -> lg j <= lg k.
Proof. intros H. now apply le_n_S, Nat.log2_le_mono. Qed.

Lemma below_exponential n : n < 2 ^ n.
Proof. apply Nat.pow_gt_lin_r. lia. Qed.

(** The potential 2^d - 1 loses over half of itself whenever the distance d falls. *)
Definition doubling (d : nat) : nat := 2 ^ d - 1.

Lemma doubling_le d e : d <= e -> doubling d <= doubling e.
Proof. intros H. now apply Nat.sub_le_mono_r, Nat.pow_le_mono_r. Qed.

Lemma doubling_bound d e : d <= e -> doubling d <= 2 ^ e.
Proof. intros H%doubling_le. unfold doubling in *. lia. Qed.

Lemma doubling_zero d : doubling d = 0 <-> d = 0.
Proof. split; [|now intros ->]. pose proof (below_exponential d). unfold doubling. lia. Qed.

Lemma doubling_gain d e : d < e -> doubling e <= 2 * (doubling e - doubling d).
Proof. intros H%doubling_le. pose proof (below_exponential d). unfold doubling in *. simpl in H. lia. Qed.
