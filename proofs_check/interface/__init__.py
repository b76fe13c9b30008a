"""All that users touch. No verdict depends on anything here."""
