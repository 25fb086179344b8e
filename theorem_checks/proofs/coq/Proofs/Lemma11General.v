(** Lemma 11 for any two objectives and either removal: whoever has a tCD above 4/(K-1) survives. *)

From TCD Require Import Statements.Claims Proofs.Basics Proofs.Survival Proofs.Thinning Proofs.FiniteSum.

Section Step.
  Variables (how : removal) (R : list vector) (N : nat) (c : choices).
  Hypothesis Hc : admissible 2 R c.
  Let K := (N - length (earlier 2 R N))%nat.
  Hypothesis HK : (2 <= K)%nat.

  Lemma only_small_go F x d :
    stage tcd how 2 R N c F -> goes tcd how 2 R N c F x d -> at_most d (Finite (4 / rational (K - 1))) = true.
  Proof.
    intros HF [Hcrowded _ _ Hleast]. destruct (stage_basis HF) as [HB Hincl].
    apply (least_is_small R _ _ (stage_NoDup HB) (stage_legal Hc HB) (stage_is_front HB) F); auto.
    apply (stage_NoDup HF).
  Qed.

  Hypothesis Hsteady : how = OneShot \/ keeps_orders c (critical 2 R N).

  Lemma current_never_lower F x : stage tcd how 2 R N c F -> In x F ->
    at_most (tcd 2 R (sort c (critical 2 R N)) x) (current tcd how 2 R N c F x) = true.
  Proof.
    intros [stays ->]%stage_filters. destruct how; [auto using at_most_refl|].
    destruct Hsteady as [|Hkeeps]; [discriminate|].
    apply thinning_never_lowers; [apply Hc, critical_NoDup | apply Hkeeps].
  Qed.

  Lemma large_stay F x : stage tcd how 2 R N c F ->
    In x (critical 2 R N) -> exceeds (tcd 2 R (sort c (critical 2 R N)) x) (4 / rational (K - 1)) -> In x F.
  Proof.
    intros HF Hx Hlarge. induction HF as [|F y d HF IH _ Hgoes]; [assumption|].
    apply in_drop. split; [assumption|]. intros <-. apply not_exceeds in Hlarge; [assumption|].
    eapply at_most_trans; [now apply (current_never_lower F)|].
    eapply at_most_trans; [apply (goes_distance Hgoes) | now apply (only_small_go F x)].
  Qed.
End Step.

Theorem lemma_11_general_holds : lemma_11_general.
Proof.
  intros how R N c _ Hc K HK. split.
  - intros x d (F & HF & Hgoes)%removed_goes; [|assumption]. now apply not_exceeds, (only_small_go how R N c Hc HK F x).
  - intros Hsteady x Hx Hlarge. rewrite survivors_eq. apply in_or_app. right.
    apply (large_stay how R N c); auto using last_stage_is_stage.
Qed.
