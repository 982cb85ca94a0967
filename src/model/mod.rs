//! Finite interpretations, and an evaluator that shares nothing with the engine.
