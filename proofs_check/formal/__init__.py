"""The fourth witness: Coq, from the update rule. ``coq/Statements.v`` says what it checks."""
