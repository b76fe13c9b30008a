"""The fourth witness: Coq, from the update rule. ``proofs/Statements.v`` says what it checks."""
