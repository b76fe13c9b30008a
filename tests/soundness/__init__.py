"""A campaign that tries, by generation, to make the product say something false.

``python -m tests.soundness`` is the long run, and ``test_campaign.py`` a slice of it.
Only ``product.py`` imports the product.
"""
