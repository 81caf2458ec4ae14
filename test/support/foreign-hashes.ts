/** Hashes of one password, which normalising would change, made by other implementations. */
export const OLD_PASSWORD = 'ｏld pässword';

export const HASHES = {
  // Django 5.2, at its default costs.
  djangoPbkdf2:
    'pbkdf2_sha256$1000000$y5tst5HavQhYDKQ84EhiRe$iTzmjJnTm9Nu6UgUKxJqpw7WN3KbBoG0uhuyGYrMr1Q=',
  djangoPbkdf2Sha1: 'pbkdf2_sha1$1000000$YFGDAPmnvEZxK9ES4lTo8V$qoxHMWoixgNzVAe1kGV5nEJdSow=',
  djangoArgon2:
    'argon2$argon2id$v=19$m=102400,t=2,p=8$RFgxaEVRUXR1RThkN0FZaGV0ZU1KeA$mxyULAgs7tCXJrQ+lUxUzvbLedhKb1jorCP1FSWzEK4',
  djangoBcryptSha256: 'bcrypt_sha256$$2b$12$SsYp.NRb9XEC7FJzk6s40u4.aSzVkfKmtQlrgOTrVrGvEQ/2iNmWe',
  djangoBcrypt: 'bcrypt$$2b$12$cpumI7ROlrLL.uLUhMfUBejkrqTv.9w4XhLwepY24ABrHsBG0IwMS',
  djangoScrypt:
    'scrypt$16384$w11lqOKzyL85RDMN0yaFpr$8$5$3Tjv3/qSqV3SUzemVhYs6eWOtRwr/1zPLrlFnJr2lS1M/ox23yLaFDZPYB/dpQcGDTnzipSbW1FCfXgbGAWFvg==',
  // Python's bcrypt, argon2-cffi and hashlib.
  bcrypt: '$2a$05$2xHpwjQgYCIQo7oKsPTVsOVY83GLrq0fM0mvON/2Y.xWN954Pegz2',
  argon2id:
    '$argon2id$v=19$m=8192,t=3,p=4$w7OLLDofSePVRS8by6ggmA$/9PpOAR8NHfSb7yOUj609kF6F3SoTxcf0m9xCeH7mYw',
  argon2i:
    '$argon2i$v=19$m=4096,t=3,p=4$9qxASZMny8LOoKd0vDWMdw$6lddiQLISKK6mk77dMcyABk0JbSJAK3nk9FdjMg5QSg',
  pbkdf2WithBinarySalt:
    'pbkdf2_sha256_b64$1000$YmluYXJ5/wBzYWx0$u68ynHA4yyZFlIkIUfzyMCAQo0NlscyDBNwaNTMJtGg=',
  // Better Auth 1.7.
  betterAuth:
    '940e8876eb4f585da3f63d450c615838:0e01f7e65b218762afae51fc2989bfc87f91def9ab1cf0a3c1d0594b636551ccc059712b29632da3c5070557741be9f91a20af05cbc3c251d501b899fd2a15f5',
};

/** The example in the README of github.com/firebase/scrypt. */
export const FIREBASE = {
  password: 'user1password',
  salt: '42xEC+ixf3L2lw==',
  hash: 'lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ==',
  signerKey:
    'jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA==',
};
