"""Is this answer legal?"""
