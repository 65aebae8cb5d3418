import { expect, test } from "@jest/globals";
import { withoutSecrets } from "../../src/support/programs/secrets.ts";

test.each([
  ["https://me:SECRET@host/x", "https://***@host/x"],
  ["git+https://SECRET@host/x.git@v1", "git+https://***@host/x.git@v1"],
  ["FTP://SECRET@host", "FTP://***@host"],
  ["https://me@home:SE@CRET@host/x", "https://***@host/x"],
  ["https://me:SE/CR#ET@host/x", "https://***@host/x"],
  ["ssh://git:SECRET@host/x", "ssh://git:***@host/x"],
  ["https://host/x?private_token=SECRET&sig=SECRET==#main", "https://host/x?private_token=***&sig=***#main"],
  ["cannot get 'https://host/x?SECRET': 404", "cannot get 'https://host/x?***': 404"],
  ['["http://a/x","http://me:SECRET@b/y"]', '["http://a/x","http://***@b/y"]'],
])("%s is shown as %s", (text, shown) => {
  expect(withoutSecrets(text)).toBe(shown);
  expect(withoutSecrets(shown)).toBe(shown);
});

test.each([
  "git+ssh://git@host/x.git@v1",
  "git@host:x.git",
  "https://host:8443/x.git@v1",
  "https://[::1]:80/@scope/x",
  "file:///srv/me@home/x",
  "Is it https://host/x? Ask me@example.org",
])("%s stays as it is", (text) => expect(withoutSecrets(text)).toBe(text));
