(** Upper bounds on how near bit-wise mutation and a random start come to the string of all ones. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Variation Proofs.Basics Proofs.Expectation.
From TCD Require Import Proofs.Powers Proofs.Strings Proofs.Mutation Proofs.Harmonic.

Notation zeros := (tally false).
Definition weight (x : bits) : Q := power (1 # 2) (zeros x).

Lemma weight_nonneg x : 0 <= weight x.
Proof. now apply power_nonneg. Qed.

Lemma generating_function rate u x :
  expected (flips rate x) (fun y => power u (zeros y)) ==
    power (rate + (1 - rate) * u) (zeros x) * power (1 - rate * (1 - u)) (tally true x).
Proof.
  induction x as [|a x IH]; [unfold flips; simpl; now rewrite expected_surely|]. rewrite expected_flips.
  destruct a; simpl; rewrite expected_scale, IH; ring.
Qed.

Lemma random_weight n : expected (independently (repeat (uniform [false; true]) n)) weight == power (3 # 4) n.
Proof.
  induction n as [|n IH]; [simpl; now rewrite expected_surely|]. cbn [repeat].
  rewrite expected_independently, expected_uniform.
  unfold weight in *. simpl. rewrite expected_scale, IH. change (rational 2) with 2. field.
Qed.

Lemma power_near_one u j : 0 <= u -> rational j * u <= 1 -> power (1 + u) j <= 3.
Proof.
  intros Hu small. pose proof (power_below_quadratic u j Hu small).
  assert (0 <= rational j * u) by (pose proof (rational_nonneg j); nra). nra.
Qed.

Section Child.
  Variables (n : nat) (x : bits).
  Hypotheses (Hx : length x = n) (Hn : (1 <= n)%nat).
  Let rate := 1 / rational n.

  (** Near the end, a child weighs less than its parent in expectation. *)
  Lemma child_weight :
    expected (mutation Bitwise x) weight <= (if (8 * zeros x <=? n)%nat then 4 # 5 else 3) * weight x.
  Proof.
    simpl mutation. rewrite Hx. fold rate. unfold weight. rewrite generating_function.
    pose proof (reciprocal_range n) as Hrate. pose proof (reciprocal n Hn) as whole. fold rate in Hrate, whole.
    assert (bits : rational (zeros x) + rational (tally true x) == rational n).
    { rewrite <- rational_plus. pose proof (tally_ones x). now replace (zeros x + tally true x)%nat with n by lia. }
    pose proof (rational_nonneg (zeros x)). pose proof (rational_nonneg (tally true x)).
    assert (shares : rational (zeros x) * rate + rational (tally true x) * rate == 1)
      by (rewrite <- whole, <- bits; ring).
    assert (Hv : 0 <= rational (zeros x) * rate <= 1) by nra.
    pose proof (power_below_quadratic rate (zeros x) (proj1 Hrate) (proj2 Hv)) as up.
    pose proof (power_below_hyperbola (rate * (1 - (1 # 2))) (tally true x) ltac:(lra)) as down.
    pose proof (power_nonneg (1 - rate * (1 - (1 # 2))) (tally true x) ltac:(lra)) as Hdown.
    pose proof (power_le (rate + (1 - rate) * (1 # 2)) ((1 # 2) * (1 + rate)) (zeros x) ltac:(lra)) as first.
    rewrite power_product in first.
    pose proof (weight_nonneg x) as Hw. unfold weight in Hw. set (stay := power _ (tally true x)) in *.
    enough (power (1 + rate) (zeros x) * stay <= if (8 * zeros x <=? n)%nat then 4 # 5 else 3) by nra.
    destruct (Nat.leb_spec (8 * zeros x) n) as [few%rational_le|_].
    - rewrite rational_mult in few. change (rational 8) with 8 in few.
      assert (rational (zeros x) * rate <= 1 # 8) by nra.
      set (v := rational (zeros x) * rate) in *. assert (power (1 + rate) (zeros x) <= 73 # 64) by nra.
      assert (7 # 8 <= rational (tally true x) * rate) by lra. assert (stay <= 16 # 23) by nra. nra.
    - pose proof (power_near_one rate (zeros x) (proj1 Hrate) (proj2 Hv)).
      assert (0 <= rational (tally true x) * rate) by lra.
      assert (stay <= 1) by nra. nra.
  Qed.

  (** What a string takes off n H_D, if the best so far has D zeros. *)
  Definition progress (D : nat) (y : bits) : Q := rational n * (harmonic D - harmonic (Nat.min (zeros y) D)).

  Lemma progress_nonneg D y : 0 <= progress D y.
  Proof.
    pose proof (harmonic_le _ _ (Nat.le_min_r (zeros y) D)). pose proof (rational_nonneg n). unfold progress. nra.
  Qed.

  Lemma progress_below D y : (4 * D <= n)%nat -> let u :=
    rational D * rate in power u D * progress D y <= power u (zeros y).
  Proof.
    intros small%rational_le u. rewrite rational_mult in small. change (rational 4) with 4 in small.
    pose proof (reciprocal_range n) as Hrate. pose proof (reciprocal n Hn) as whole. fold rate in Hrate, whole.
    assert (Hu : 0 <= u <= 1 # 4) by (pose proof (rational_nonneg D); unfold u; nra).
    pose proof (power_nonneg u (zeros y) (proj1 Hu)). unfold progress.
    destruct (le_lt_dec D (zeros y)); [rewrite Nat.min_r by trivial; lra|]. rewrite Nat.min_l by lia.
    pose proof (harmonic_tail (zeros y) (D - zeros y - 1) u Hu) as tail. set (i := (D - zeros y - 1)%nat) in *.
    replace (S i + zeros y)%nat with D in tail by lia. replace D with (S i + zeros y)%nat at 1 by lia.
    rewrite power_plus. simpl power.
    assert (E : rational D == u * rational n) by (unfold u; rewrite <- Qmult_assoc, (Qmult_comm rate), whole; ring).
    rewrite E in tail. nra.
  Qed.

  (** The further a parent is behind the best, the less its child brings. *)
  Lemma child_progress D : (4 * D <= n)%nat -> (D <= zeros x)%nat ->
    expected (mutation Bitwise x) (progress D) <= 3 * rational (2 ^ D) * weight x.
  Proof.
    intros small behind. pose proof (mutation_over Bitwise x ltac:(lia)) as HM.
    destruct (Nat.eq_0_gt_0_cases D) as [->|HD].
    { apply (expected_at_most _ _ _ _ HM). intros y _. unfold progress. rewrite Nat.min_0_r.
      pose proof (weight_nonneg x). change (rational (2 ^ 0)) with 1. lra. }
    pose proof (expected_le _ _ _ _ HM (fun y _ => progress_below D y small)) as H. rewrite expected_scale in H.
    simpl mutation in *. rewrite Hx in *. fold rate in H |- *. rewrite generating_function in H.
    pose proof (reciprocal_range n) as Hrate. pose proof (reciprocal n Hn) as whole. fold rate in Hrate, whole.
    apply rational_le in small. rewrite rational_mult in small. change (rational 4) with 4 in small.
    pose proof (reciprocal D HD) as part. pose proof (reciprocal_range D) as Hv. set (v := 1 / rational D) in *.
    assert (Hu : 0 < rational D * rate <= 1 # 4)
      by (pose proof (rational_positive D HD); assert (0 < rate) by nra; nra).
    assert (E : rational D * rate * v == rate) by nra. set (u := rational D * rate) in *.
    assert (positive : 0 < power u D) by (clear - Hu; clearbody u; induction D; simpl; nra).
    apply (Qmult_le_l _ _ _ positive), (Qle_trans _ _ _ H). clear H. set (j := (zeros x - D)%nat).
    pose proof (power_at_most_one (1 - rate * (1 - u)) (tally true x) ltac:(nra)) as others.
    assert (base : 0 <= rate + (1 - rate) * u <= u * (1 + v)) by nra.
    pose proof (power_nonneg _ (zeros x) (proj1 base)).
    apply Qle_trans with (power (u * (1 + v)) (zeros x)); [pose proof (power_le _ _ (zeros x) base); nra|].
    unfold weight. replace (zeros x) with (D + j)%nat by lia. rewrite !power_plus, (power_product u _ D).
    pose proof (power_near_one v D (proj1 Hv) ltac:(lra)). pose proof (power_le (u * (1 + v)) (1 # 2) j ltac:(nra)).
    pose proof (power_nonneg (u * (1 + v)) j ltac:(nra)).
    setoid_replace (3 * rational (2 ^ D) * (power (1 # 2) D * power (1 # 2) j)) with
      (3 * (rational (2 ^ D) * power (1 # 2) D) * power (1 # 2) j) by ring.
    rewrite halves, <- Qmult_assoc. apply Qmult_le_l; nra.
  Qed.
End Child.
