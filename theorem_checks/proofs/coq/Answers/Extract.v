(** The model as an OCaml module. Only booleans, pairs and lists become OCaml's own; numbers stay those of Coq. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From TCD Require Import Model.Chance Answers.Certificate.

Extraction "model.ml"
  Qred fronts tcd classic measured earlier critical removed survivors mutation children random_start is_legal at_most.
