(** Bounds on harmonic numbers and geometric sums. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Chance Proofs.Basics Proofs.FiniteSum Proofs.Expectation Proofs.Powers.

Lemma harmonic_S k : harmonic (S k) == harmonic k + 1 / rational (S k).
Proof. unfold harmonic. rewrite seq_S, map_app, sum_app. simpl. ring. Qed.

(** H_(e+i) - H_e lies between i / (e + i) and i / (e + 1). *)
Lemma harmonic_steps e i : let gap := harmonic (i + e) - harmonic e in
  0 <= gap /\ rational i <= gap * rational (i + e) /\ gap * rational (S e) <= rational i.
Proof.
  cbv zeta. induction i as [|i (H0 & lower & upper)]; simpl Nat.add; [change (rational 0) with 0; lra|].
  rewrite harmonic_S. pose proof (reciprocal (S (i + e)) ltac:(lia)) as E.
  pose proof (reciprocal_range (S (i + e))) as Hu.
  set (u := 1 / _) in *. rewrite !rational_S, ?rational_plus in *. pose proof (rational_nonneg i). nra.
Qed.

Lemma harmonic_le j k : (j <= k)%nat -> harmonic j <= harmonic k.
Proof. intros H. pose proof (proj1 (harmonic_steps j (k - j))) as gap. rewrite Nat.sub_add in gap by trivial. lra. Qed.

Lemma harmonic_doubles k : rational (k + 2) <= 2 * harmonic (2 ^ k).
Proof.
  induction k as [|k IH]; [easy|]. destruct (harmonic_steps (2 ^ k) (2 ^ k)) as (_ & lower & _).
  replace (2 ^ S k)%nat with (2 ^ k + 2 ^ k)%nat by (simpl; lia). simpl Nat.add at 1. rewrite rational_S.
  rewrite rational_plus in lower. pose proof (rational_positive (2 ^ k) ltac:(pose proof (below_exponential k); lia)).
  nra.
Qed.

Lemma square_below i : rational (S i) * rational (S i) * power (1 # 4) i <= 1.
Proof.
  induction i as [|i IH]; [easy|]. simpl power. pose proof (power_nonneg (1 # 4) i ltac:(easy)).
  pose proof (rational_nonneg i).
  rewrite !rational_S in *.
  assert (0 <= (3 * rational i + 4) * rational i * power (1 # 4) i) by (repeat apply Qmult_le_0_compat; lra). lra.
Qed.

(** The last i + 1 terms of H_D sum to at most 4^i / D. *)
Lemma harmonic_tail e i u : 0 <= u <= 1 # 4 -> (harmonic (S i + e) - harmonic e) * rational (S i + e) * power u i <= 1.
Proof.
  intros Hu. destruct (harmonic_steps e (S i)) as (H0 & _ & upper). set (gap := _ - _) in *.
  assert (large : rational (S i + e) <= rational (S e) * rational (S i))
    by (rewrite <- rational_mult; apply rational_le; lia).
  pose proof (rational_nonneg (S i)). assert (gap * rational (S i + e) <= rational (S i) * rational (S i)) by nra.
  pose proof (power_le _ _ i Hu). pose proof (power_nonneg u i (proj1 Hu)). pose proof (square_below i).
  apply Qle_trans with (rational (S i) * rational (S i) * power u i); nra.
Qed.

Lemma geometric D ds :
  NoDup ds -> (forall d, In d ds -> D <= d)%nat -> sum (map (power (1 # 2)) ds) <= 2 * power (1 # 2) D.
Proof.
  intros distinct above. apply Qle_trans with (sum (map (power (1 # 2)) (seq D (S (list_max ds))))).
  - apply sum_incl; trivial; [|intros; now apply power_nonneg]. intros d Hd. apply in_seq. split; [auto|].
    pose proof (proj1 (Forall_forall _ _) (proj1 (list_max_le ds _) (le_n _)) d Hd). simpl in *. lia.
  - clear. revert D. induction (S (list_max ds)) as [|k IH]; intros D; simpl.
    + pose proof (power_nonneg (1 # 2) D ltac:(easy)). lra.
    + specialize (IH (S D)). simpl in IH. lra.
Qed.
