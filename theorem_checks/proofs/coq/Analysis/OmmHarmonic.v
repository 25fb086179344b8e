(** A sharper bound for OneMinMax without crossover, by additive drift. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Expectation Proofs.Drift Proofs.Strings Proofs.Mutation.
From TCD Require Import Proofs.Offspring Proofs.Generation Proofs.OmmStrings Analysis.Omm.

Definition has (k : nat) (P : list bits) : bool := existsb (fun x => (ones x =? k)%nat) P.

Lemma has_iff k P : has k P = true <-> exists x, In x P /\ ones x = k.
Proof. unfold has. rewrite existsb_exists. now setoid_rewrite Nat.eqb_eq. Qed.

Lemma has_app k P P' : has k (P ++ P') = has k P || has k P'.
Proof. apply existsb_app. Qed.

(** Between a number that passes a test and one that fails it, there are two neighbours that differ. *)
Lemma boundary (test : nat -> bool) a b : (a <= b)%nat -> test a <> test b ->
  exists j, (j < b)%nat /\ test j <> test (S j).
Proof.
  induction 1 as [|b _ IH]; [easy|]. intros differ. destruct (bool_dec (test b) (test (S b))) as [alike|].
  - destruct IH as (j & Hj & Htest); [congruence|]. exists j. auto.
  - exists b. auto.
Qed.

Lemma forallb_false {A} (test : A -> bool) L : forallb test L = false -> exists a, In a L /\ test a = false.
Proof.
  induction L as [|a L IH]; simpl; [easy|]. intros [fails|(b & Hb & fails)%IH]%andb_false_iff; eauto.
Qed.

(** If no term rises, the sum falls by at least as much as any one term. *)
Lemma sum_gap {A} (g h : A -> Q) l a : In a l -> (forall b, In b l -> g b <= h b) ->
  sum (map g l) + (h a - g a) <= sum (map h l).
Proof.
  induction l as [|b l IH]; simpl; [easy|]. intros [->|Ha] below.
  - assert (sum (map g l) <= sum (map h l)) by (apply sum_le; auto). lra.
  - assert (g b <= h b) by auto. assert (sum (map g l) + (h a - g a) <= sum (map h l)) by auto. lra.
Qed.

Lemma harmonic_upwards n : sum (map (fun j => 1 / rational (S j)) (seq 0 n)) = harmonic n.
Proof. unfold harmonic. now rewrite <- seq_shift, map_map. Qed.

Lemma harmonic_downwards n : sum (map (fun j => 1 / rational (n - j)) (seq 0 n)) == harmonic n.
Proof.
  induction n as [|n IH]; [reflexivity|]. unfold harmonic in *. rewrite (seq_S n 1), map_app, sum_app, <- IH.
  simpl seq. rewrite <- seq_shift, map_cons, map_map. simpl. ring.
Qed.

Section Generation.
  Variables (n : nat) (A : algorithm).
  Local Notation B := (oneminmax 1 n).
  Local Notation offspring_of := (children (mates A) (mutates A)).
  Hypotheses (Hsound : sound B A) (no_crossover : crossover_rate (mates A) == 0) (wide :
    at_least_the_width B (population_size A)).

  (** The potential charges for each pair of neighbouring values j and j + 1 of which one is missing. The charge is
      the wait for a step up plus the wait for a step down. Each is at least 1, so the charge covers 1 + either. *)
  Definition joined (j : nat) (P : list bits) : bool := has j P && has (S j) P.
  Definition wait (wrong_bits : nat) : Q := 3 * rational n * (1 / rational wrong_bits).
  Definition charge (j : nat) : Q := wait (n - j) + wait (S j).
  Definition owed (P : list bits) (j : nat) : Q := if joined j P then 0 else charge j.
  Definition potential (P : list bits) : Q := sum (map (owed P) (seq 0 n)).

  Lemma wait_at_least_1 k : (1 <= k <= n)%nat -> 1 <= wait k.
  Proof.
    intros [Hk%rational_positive Hn%rational_le]. unfold wait.
    assert (rational k * (1 / rational k) == 1) by (field; lra). assert (0 < 1 / rational k) by nra. nra.
  Qed.

  Lemma charge_nonneg j : In j (seq 0 n) -> 0 <= charge j.
  Proof.
    intros Hj%in_seq. unfold charge.
    pose proof (wait_at_least_1 (n - j) ltac:(lia)). pose proof (wait_at_least_1 (S j) ltac:(lia)). lra.
  Qed.

  Lemma potential_range P : 0 <= potential P <= 6 * rational n * harmonic n.
  Proof.
    split.
    - apply sum_nonneg. intros j Hj%charge_nonneg. unfold owed. destruct (joined j P); lra.
    - apply Qle_trans with (sum (map charge (seq 0 n))).
      + apply sum_le. intros j Hj%charge_nonneg. unfold owed. destruct (joined j P); lra.
      + unfold charge, wait. rewrite sum_plus, !sum_scale, harmonic_downwards, harmonic_upwards. lra.
  Qed.

  Lemma owed_falls P P' : (forall k, has k P = true -> has k P' = true) ->
    forall j, In j (seq 0 n) -> owed P' j <= owed P j.
  Proof.
    intros kept j Hj%charge_nonneg. unfold owed. destruct (joined j P) eqn:both.
    - unfold joined in *. apply andb_true_iff in both as [->%kept ->%kept]. apply Qle_refl.
    - destruct (joined j P'); lra.
  Qed.

  Lemma selected_has R c k : pool B A R c -> has k R = true -> has k (selected B A R c) = true.
  Proof.
    intros HR (x & Hx & <-)%has_iff. destruct (selected_keeps HR x Hsound wide Hx) as (y & Hy & good). apply has_iff.
    exists y.
    split; [trivial|]. apply (omm_as_good n); trivial; apply (pool_strings HR); [|apply (selected_from HR)]; trivial.
  Qed.

  Lemma children_find side P x k : is_population B A P -> In x P -> (1 <= tally (negb side) x <= n)%nat ->
    (forall y, length y = n -> tally side y = S (tally side x) -> ones y = k) ->
    1 <= (1 + wait (tally (negb side) x)) * probability (offspring_of P) (has k).
  Proof.
    intros HP Hx Hwrong gain. pose proof (wait_at_least_1 _ Hwrong). pose proof (member_length _ HP Hx) as Hlength.
    rewrite omm_bits in Hlength.
    apply (some_child _ _ _ P (proj1 (proj2 (is_lawful Hsound))) (has_bits Hsound) (proj2 HP) x); trivial; [lra|].
    pose proof (mutation_gains (mutates A) side x ltac:(lia)) as bound. rewrite Hlength in bound.
    assert (more : probability (mutation (mutates A) x) (one_more side x) <=
      probability (mutation (mutates A) x) (fun y => ones y =? k)%nat).
    { apply (expected_le _ _ _ _ (mutation_over _ x ltac:(lia))). intros y Hy. unfold one_more.
      destruct (Nat.eqb_spec (tally side y) (S (tally side x)));
        [rewrite gain, Nat.eqb_refl by congruence|destruct (ones y =? k)%nat]; easy. }
    rewrite <- (Qmult_1_l (rational (tally _ x))) in bound.
    apply (Qle_shift_div_l 1 _ _ (rational_positive _ (proj1 Hwrong))) in bound.
    assert (1 <= wait (tally (negb side) x) * probability (mutation (mutates A) x) (one_more side x))
      by (unfold wait, Qdiv in *; lra). nra.
  Qed.

  (** If just one of j and j + 1 is there, the children have the other with probability at least 1 / charge. *)
  Lemma neighbour_found P j : is_population B A P -> (j < n)%nat -> has j P <> has (S j) P ->
    1 <= charge j * probability (offspring_of P) (has (if has j P then S j else j)).
  Proof.
    intros HP Hj differ. pose proof (fun x => member_length x HP) as lengths. rewrite omm_bits in lengths.
    pose proof (wait_at_least_1 (n - j) ltac:(lia)) as up. pose proof (wait_at_least_1 (S j) ltac:(lia)) as down.
    pose proof (probability_range _ _ (has (if has j P then S j else j)) (offspring_over Hsound P HP)) as Hq.
    unfold charge. destruct (has j P) eqn:lower.
    - apply has_iff in lower as (x & Hx & Hones). pose proof (tally_ones x) as Hcount. pose proof (lengths x Hx).
      enough (1 <= (1 + wait (n - j)) * probability (offspring_of P) (has (S j))) by nra.
      replace (n - j)%nat with (tally false x) by lia.
      apply (children_find true); trivial; [simpl; lia|]. intros y. pose proof (tally_ones y). lia.
    - apply not_eq_sym, not_false_is_true, has_iff in differ as (x & Hx & Hones).
      pose proof (tally_ones x) as Hcount. pose proof (lengths x Hx).
      enough (1 <= (1 + wait (S j)) * probability (offspring_of P) (has j)) by nra.
      replace (S j) with (tally true x) by lia.
      apply (children_find false); trivial; [simpl; lia|]. intros y. pose proof (tally_ones y). lia.
  Qed.

  Lemma uncovered_boundary P :
    is_population B A P -> covers_front B P = false -> exists j, (j < n)%nat /\ has j P <> has (S j) P.
  Proof.
    intros HP (z & Hz%in_strings & uncovered)%forallb_false. assert (missing : has (ones z) P = false).
    { apply not_true_iff_false. intros (y & Hy & E)%has_iff. apply not_true_iff_false in uncovered.
      apply uncovered, existsb_exists.
      exists y. split; [trivial|]. apply omm_as_good; trivial. now apply (member_length _ HP). }
    assert (Hx : In (nth 0 P []) P) by (apply nth_In; rewrite (proj1 HP); apply Hsound). set (x := nth 0 P []) in *.
    assert (present : has (ones x) P = true) by (apply has_iff; eauto).
    pose proof (proj2 (omm_fitness n z Hz)). pose proof (proj2 (omm_fitness n x (member_length _ HP Hx))).
    destruct (Nat.le_ge_cases (ones z) (ones x)) as [order|order]; apply (boundary (fun k => has k P)) in order;
      try congruence; destruct order as (j & Hj & differ); exists j; (split; [lia|trivial]).
  Qed.

  (** The potential never rises, and at the boundary of what is covered it falls by 1 in expectation. *)
  Lemma potential_drift t P : is_population B A P ->
    expected (generation B A t P) potential <= potential P - if covers_front B P then 0 else 1.
  Proof.
    intros HP. pose proof (offspring_over Hsound P HP) as HQ.
    eapply Qle_trans; [apply (generation_at_most Hsound t P _ (fun offspring => potential (P ++ offspring)) HP)|].
    { intros offspring c _ HR. apply sum_le, owed_falls. intros k. now apply selected_has. }
    assert (falls : forall offspring j, In j (seq 0 n) -> owed (P ++ offspring) j <= owed P j).
    { intros offspring. apply owed_falls. intros k Hk. now rewrite has_app, Hk. }
    destruct (covers_front B P) eqn:covered.
    - apply (expected_at_most _ _ _ _ HQ). intros offspring _.
      enough (potential (P ++ offspring) <= potential P) by lra. apply sum_le, falls.
    - destruct (uncovered_boundary P HP covered) as (j & Hj & differ).
      pose proof (neighbour_found P j HP Hj differ) as likely. set (k := if has j P then S j else j) in *.
      apply Qle_trans with (expected (offspring_of P)
        (fun offspring => if has k offspring then potential P - charge j else potential P)).
      + apply (expected_le _ _ _ _ HQ). intros offspring _.
        destruct (has k offspring) eqn:found; [|apply sum_le, falls].
        pose proof (sum_gap _ _ (seq 0 n) j ltac:(apply in_seq; lia) (falls offspring)) as gap.
        fold (potential P) (potential (P ++ offspring)) in gap. unfold owed, joined in gap. rewrite !has_app in gap.
        subst k. destruct (has j P), (has (S j) P); try easy; rewrite found in gap; simpl in gap; lra.
      + rewrite (expected_if _ _ (has k) _ _ HQ). lra.
  Qed.

End Generation.

Theorem theorem_7_omm_holds : theorem_7_omm.
Proof.
  intros n A initial T Hn B Hlawful no_crossover large. pose proof (omm_sound n A Hn Hlawful) as Hsound.
  apply time_within. intros t horizon P HP. eapply Qle_trans; [|apply (potential_range n P)].
  apply (additive_drift _ (populations_are_stable Hsound)); trivial; [intros; apply potential_range|].
  apply potential_drift; trivial. apply omm_width. now rewrite Nat.pow_1_r.
Qed.
