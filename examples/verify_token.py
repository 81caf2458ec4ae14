"""Checks a Latchkey token, revocation included. Needs: pip install "pyjwt[crypto]"

Run: python verify_token.py <Latchkey's URL> <token>
"""

import base64
import hashlib
import json
import sys
import time
from urllib.request import urlopen

import jwt

FEED_MAX_AGE_SECONDS = 7


def digest(value: str) -> str:
    """How a session or user appears in the revocation feed."""
    return base64.urlsafe_b64encode(hashlib.sha256(value.encode()).digest()).decode()[:12]


class Verifier:
    """Make one and keep it: it caches the keys and the feed."""

    def __init__(self, issuer: str, audience: str | None = None):
        self.issuer = issuer
        self.audience = audience or issuer
        self.keys = jwt.PyJWKClient(f"{issuer}/.well-known/jwks.json")
        self.feed: dict = {}
        self.feed_read_at = float("-inf")

    def current_feed(self) -> dict:
        if time.monotonic() - self.feed_read_at > FEED_MAX_AGE_SECONDS:
            with urlopen(f"{self.issuer}/api/auth/revocations", timeout=5) as response:
                self.feed = json.load(response)
            self.feed_read_at = time.monotonic()
        return self.feed

    def verify(self, token: str) -> dict:
        """Returns the claims. Answer 401 to jwt.InvalidTokenError, and 503 to any other error."""
        header = jwt.get_unverified_header(token)
        feed = self.current_feed()
        if header.get("typ") != "at+jwt" or header.get("kid") not in feed["keys"]:
            raise jwt.InvalidTokenError("Not an access token under a trusted key")
        key = self.keys.get_signing_key(header["kid"]).key
        claims = jwt.decode(
            token, key, algorithms=["RS256"], issuer=self.issuer, audience=self.audience
        )
        lowest_version = feed["users"].get(digest(claims["sub"]), 0)
        if digest(claims["sid"]) in feed["sessions"] or claims["ver"] < lowest_version:
            raise jwt.InvalidTokenError("Revoked")
        return claims


if __name__ == "__main__":
    try:
        print(Verifier(sys.argv[1]).verify(sys.argv[2])["sub"])
    except jwt.InvalidTokenError as error:
        sys.exit(f"Refused: {error}")
