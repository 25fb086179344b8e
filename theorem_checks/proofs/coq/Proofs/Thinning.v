(** How tCD changes when rows leave the sorted lists and the others keep their order. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.ProofSteps Proofs.Basics Proofs.Lemma1.

Lemma filter_permutation {A} (p : A -> bool) L M : Permutation L M -> Permutation (filter p L) (filter p M).
Proof.
  induction 1 as [|x|x y|]; simpl; [| destruct (p x) | destruct (p x), (p y) |]; eauto using Permutation.
Qed.

Lemma filter_sorted {A} (le : A -> A -> Prop) p L : StronglySorted le L -> StronglySorted le (filter p L).
Proof.
  induction 1 as [|a L _ IH Ha]; simpl; [constructor|]. destruct (p a); [constructor|]; try assumption.
  apply (incl_Forall (incl_filter p L) Ha).
Qed.

Lemma filter_commute {A} (p q : A -> bool) L : filter q (filter p L) = filter p (filter q L).
Proof. rewrite !filter_twice. apply filter_ext. intros. apply andb_comm. Qed.

Lemma before_trans x y z L : In x (before y L) -> In y (before z L) -> In x (before z L).
Proof.
  induction L as [|a L IH]; simpl; [tauto|]. destruct (Nat.eqb_spec a y), (Nat.eqb_spec a z); simpl; tauto.
Qed.

Lemma div_antitone d small large : 0 <= d <= small -> small <= large -> d / large <= d / small.
Proof.
  intros Hd Hle. destruct (Qlt_le_dec 0 small).
  - apply Qle_shift_div_r; [lra|]. assert (small * (d / small) == d) by (apply Qmult_div_r; lra).
    assert (0 <= d / small) by (apply div_nonneg; lra). nra.
  - setoid_replace d with 0 by lra. unfold Qdiv. lra.
Qed.

Section Thinning.
  Variables (m : nat) (R : list vector).
  Local Notation copy x y := (same m (value R x) (value R y)).

  (** Each row of F has a copy in G. *)
  Definition copied_in (F G : list nat) : Prop := forall x, In x F -> exists y, In y G /\ copy x y = true.

  Lemma filter_copied_in stays F : copied_in (filter stays F) F.
  Proof. intros x [Hx _]%filter_In. eauto using same_refl. Qed.

  Lemma range_monotone o F p G i x : legal_orders m R o F -> legal_orders m R p G -> copied_in G F ->
    (i < m)%nat -> In x G -> range R p i <= range R o i.
  Proof.
    intros Ho Hp Hcopies Hi Hx. destruct (ends_in Hp i x Hi Hx) as [Htop Hbottom].
    apply Hcopies in Htop as (y & Hy & Ey), Hbottom as (z & Hz & Ez). rewrite same_iff in Ey, Ez.
    unfold range at 1. rewrite (Ey i Hi), (Ez i Hi).
    eapply Qle_trans; [apply Qle_Qabs | now apply (within_range Ho)].
  Qed.

  (** Fewer vectors, in all and before x, give x a tCD that is no smaller. *)
  Lemma tcd_antitone o F p G x : legal_orders m R o F -> legal_orders m R p G -> copied_in G F -> In x G ->
    (forall i, (i < m)%nat -> copied_in (before x (p i)) (before x (o i))) ->
    at_most (tcd m R o x) (tcd m R p x) = true.
  Proof.
    intros Ho Hp Hcopies Hx Hbefore. apply total_monotone. intros i Hi%in_seq0.
    destruct (@term_cases m R p x i) as [[_ ->]|(y & Hy & ->)]; [apply at_most_infinite|].
    destruct (Hbefore i Hi y Hy) as (z & Hz & Eyz). rewrite same_iff in Eyz.
    eapply at_most_trans; [apply term_at_most, Hz|]. apply at_most_finite, sum_le. intros j Hj%in_seq0.
    rewrite <- (Eyz j Hj). apply div_antitone; [split; [apply Qabs_nonneg|] | now apply (range_monotone o F p G j x)].
    apply (within_range Hp); auto. now apply (before_in Hp i x).
  Qed.

  Variables (o thinned : orders) (F : list nat) (stays : nat -> bool).
  Hypotheses (Ho : legal_orders m R o F) (Hthinned : forall i, thinned i = filter stays (o i)).

  Lemma thinned_legal : legal_orders m R thinned (filter stays F).
  Proof.
    split.
    - intros i Hi. rewrite Hthinned. split; [apply filter_permutation | apply filter_sorted]; now apply Ho.
    - intros i j v Hi Hj. rewrite !Hthinned, !(filter_commute stays). f_equal. now apply Ho.
  Qed.

  (** Removing any number of rows lowers no tCD. *)
  Lemma thinning_never_lowers x : In x (filter stays F) -> at_most (tcd m R o x) (tcd m R thinned x) = true.
  Proof.
    intros Hx. apply (tcd_antitone o F thinned (filter stays F)); auto using thinned_legal, filter_copied_in.
    intros i _. apply filter_In in Hx as [_ Hx]. rewrite Hthinned, before_filter; auto using filter_copied_in.
  Qed.
End Thinning.

Theorem never_lower_holds : never_lower.
Proof.
  intros m R F o x y _ Ho _ Hy Hne. apply (thinning_never_lowers m R o _ F _ Ho (fun i => eq_refl)). now apply in_drop.
Qed.

(** A row of tCD 0 has a copy before it in every list. *)
Lemma zero_follows m R o F x i : legal_orders m R o F -> In x F -> (i < m)%nat -> equal (tcd m R o x) (Finite 0) ->
  exists z, In z (before x (o i)) /\ same m (value R x) (value R z) = true.
Proof.
  intros Ho Hx Hi [Hzero _]. assert (Hm : (1 <= m)%nat) by lia.
  destruct (positive_copy Ho Hm x Hx) as (z & Hz & Hxz & Hpositive). exists z. split; [|assumption].
  apply (copy_before_everywhere Ho 0), (leader_is_before Ho); auto.
  - now apply (positive_leads Ho).
  - now rewrite same_sym.
  - congruence.
Qed.

Theorem zero_removal_holds : zero_removal.
Proof.
  intros m R F o x y Hm HF Ho Hx Hy Hne Hzero. split; [|now apply (never_lower_holds m R F)].
  assert (Hreplace : forall i L, (i < m)%nat -> (In x L -> incl (before x (o i)) L) -> copied_in m R L (drop x L)).
  { intros i L Hi HL w Hw. setoid_rewrite in_drop. destruct (Nat.eq_dec w x) as [->|]; [|eauto using same_refl].
    destruct (zero_follows m R o F x i) as (z & Hz & Hxz); auto.
    exists z. repeat split; [now apply HL | now apply in_before in Hz | assumption]. }
  apply (tcd_antitone m R (without x o) (drop x F) o F); auto.
  - now apply (thinned_legal m R o).
  - apply (Hreplace 0%nat); [assumption|]. intros _ z. now apply (before_in Ho).
  - intros i Hi. unfold without. rewrite before_filter by now apply negb_true_iff, Nat.eqb_neq.
    apply (Hreplace i); [assumption|]. intros H z Hz. now apply (before_trans z x).
Qed.
