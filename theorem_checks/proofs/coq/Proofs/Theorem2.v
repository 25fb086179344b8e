(** Theorem 2 and Corollary 3: a population at least as large as the width loses no non-dominated value. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Claims Proofs.Basics Proofs.Survival Proofs.Lemma1.

Lemma different_values_incomparable m R F : NoDup F -> is_front m R F ->
  (forall x y, In x F -> In y F -> same m (value R x) (value R y) = true -> x = y) ->
  ForallOrdPairs (incomparable m) (map (value R) F).
Proof.
  induction 1 as [|x F Hx _ IH]; intros Hfront Hdifferent; simpl; constructor.
  - apply Forall_map, Forall_forall. intros y Hy. split; apply not_true_iff_false; intros H; apply Hx.
    + rewrite (Hdifferent x y); auto using in_eq, in_cons, weakly_not_strictly.
    + rewrite <- (Hdifferent y x); auto using in_eq, in_cons, weakly_not_strictly.
  - apply IH; [intros y z ? ?|]; auto using in_cons.
Qed.

Section Step.
  Variables (values : problem) (how : removal) (m : nat) (R : list vector) (N : nat) (c : choices).
  Hypotheses (Hm : (1 <= m)%nat) (Hc : admissible m R c) (HR : Forall values R).
  Hypotheses (Hwidth : width_at_most m values N) (Hfirst : earlier m R N = []).

  (** More rows than the width cannot all have a positive tCD. *)
  Lemma only_zeros_go F x d :
    stage tcd how m R N c F -> goes tcd how m R N c F x d -> ~ exceeds (current tcd how m R N c F x) 0.
  Proof.
    intros HF [Hcrowded _ Hx Hleast] Hpositive. rewrite Hfirst in Hcrowded. simpl in Hcrowded.
    enough (length (map (value R) F) <= N)%nat by (rewrite map_length in *; lia).
    destruct (stage_basis HF) as [Hbasis Hincl]. apply Hwidth.
    - rewrite Forall_map, Forall_forall in *. intros y Hy. apply HR, in_population. exists y.
      split; [reflexivity | now apply (stage_rows HF)].
    - apply different_values_incomparable; [apply (stage_NoDup HF) | apply (stage_is_front HF) |].
      assert (Hall : forall y, In y F -> exceeds (current tcd how m R N c F y) 0) by eauto using exceeds_at_most.
      intros y z Hy Hz. apply (positive_unique (stage_legal Hc Hbasis)); auto; now apply Hall.
  Qed.

  Lemma positive_copy_stays z F : In z (critical m R N) -> stage tcd how m R N c F ->
    exists y, In y F /\ same m (value R z) (value R y) = true /\ exceeds (current tcd how m R N c F y) 0.
  Proof.
    intros Hz. induction 1 as [|F x d HF (y & Hy & Hzy & Hpositive) Hremoved Hgoes].
    - unfold current. replace (basis _ _ _ _ _) with (critical m R N) by now destruct how.
      apply positive_copy; auto. apply Hc, critical_NoDup.
    - assert (Hstays : In y (drop x F)).
      { apply in_drop. split; [assumption|]. intros ->. now apply (only_zeros_go F x d). }
      pose proof (stage_legal Hc (next_stage _ _ _ _ _ _ F x d HF Hremoved Hgoes)) as Ho.
      destruct how; [now exists y|].
      destruct (positive_copy Ho Hm y Hstays) as (w & ? & ? & ?). eauto using same_trans.
  Qed.
End Step.

(** Theorem 2 for one generation. *)
Theorem step_keeps_values : forall (values : problem) how m R N c,
  (1 <= m)%nat -> (1 <= N <= length R)%nat -> admissible m R c -> Forall values R -> width_at_most m values N ->
  forall v, In v R -> exists w, In w (next_population tcd how m R N c) /\ weakly_dominates m w v = true.
Proof.
  intros values how m R N c Hm _ Hc HR Hwidth v (x & <- & Hx)%in_population.
  destruct (best_covers m R _ x Hx) as (z & Hz & Hzx). unfold next_population. rewrite survivors_eq.
  destruct (first_front m R N) as [[Hfirst Hcritical]|[_ Hwhole]].
  - rewrite <- Hcritical in Hz.
    pose proof (last_stage_is_stage tcd how m R N c Hc) as Hlast.
    destruct (positive_copy_stays values how m R N c Hm Hc HR Hwidth Hfirst z _ Hz Hlast)
      as (y & Hy & [_ Hyz]%andb_true_iff & _).
    exists (value R y). split; [apply in_map, in_or_app; auto | eauto using weakly_dominates_trans].
  - exists (value R z). split; [apply in_map, in_or_app; auto | assumption].
Qed.

Theorem theorem_2_holds : theorem_2.
Proof.
  intros values r Hr Hwidth t later v Hlater Hv.
  assert (Hstep : forall s u, In u (combined r s) ->
            exists w, In w (parents r (S s)) /\ weakly_dominates (objectives r) w u = true).
  { intros s. pose proof (combined_length values r s Hr). destruct Hr as (Hm & HN & _ & Hrun).
    apply (step_keeps_values values); auto; apply Hrun. }
  induction Hlater as [|s _ (u & Hu & Huv)]; [auto|].
  destruct (Hstep s u) as (w & ? & ?); [apply in_or_app; auto | eauto using weakly_dominates_trans].
Qed.

Theorem corollary_3_holds : corollary_3.
Proof.
  intros values r Hr Hwidth t later v Hlater Hv Hoptimal.
  destruct (theorem_2_holds values r Hr Hwidth t later v Hlater Hv) as (w & Hw & Hwv).
  exists w. split; [assumption|]. apply weakly_not_strictly, Hoptimal; [assumption|].
  destruct Hr as (_ & _ & _ & Hrun). destruct (Hrun later) as [Hvalues _].
  rewrite Forall_forall in Hvalues. apply Hvalues, in_or_app. now left.
Qed.
