import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { testWith } from "../../harness/sandbox.ts";
import { Workshop } from "./workshop.ts";

const SCRIPT = "#!/bin/sh\necho works\n";

const SOURCES = {
  "autotools-autogen": {
    "configure.ac": "AC_INIT([app],[1.0])\nAM_INIT_AUTOMAKE([foreign])\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
    "Makefile.am": "dist_bin_SCRIPTS = app\n",
    app: SCRIPT,
  },
  perl: {
    "Makefile.PL": 'use ExtUtils::MakeMaker; WriteMakefile(NAME => "Word", VERSION => "1.0", EXE_FILES => ["app"]);\n',
    "lib/Word.pm": 'package Word; sub text { "works\\n" } 1;\n',
    app: "#!/usr/bin/perl\nuse Word; print Word::text();\n",
  },
  python: {
    "setup.py":
      'from setuptools import setup\nsetup(name="word", version="1.0", py_modules=["word"], scripts=["app"])\n',
    "word.py": 'TEXT = "works"\n',
    app: "#!/usr/bin/env python\nimport word\nprint(word.TEXT)\n",
  },
  qmake: {
    "app.pro": "TEMPLATE = aux\nCONFIG -= qt\nscript.files = app\nscript.path = $$PREFIX/bin\nINSTALLS += script\n",
    app: SCRIPT,
  },
};

async function outputOf(model: string, files: Record<string, string>) {
  const shop = new Workshop();
  shop.recipe("app", { inherit: `models/${model}`, urls: [shop.archive("app.tar.gz", "app-1.0", files).url] });
  shop.env.QT_SELECT = "qt5";
  await shop.build("app");
  return shop.use("app", "app");
}

for (const [model, ...programs] of [
  ["autotools-autogen", "autoreconf", "automake"],
  ["perl", "perl"],
  ["python", "python3"],
  ["qmake", "qmake"],
] as const) {
  testWith("make", ...programs)(`the ${model} model builds a program that runs`, async () => {
    expect(await outputOf(model, SOURCES[model])).toBe("works");
  });
}

testWith("make", "perl")("the auto model goes by the files of the source", async () => {
  expect(await outputOf("auto", SOURCES.perl)).toBe("works");
  await expect(outputOf("auto", { README: "" })).rejects.toThrow("The source has no CMakeLists.txt");
});

test.each([
  ["hl_vim_install", [".hidden", "a b.vim", "doc", "doc/app.txt", "main.vim"]],
  ["hl_vim_plugin_cp *.vim", ["plugin", "plugin/a b.vim", "plugin/main.vim"]],
])("%s fills the prefix's vimfiles", async (line, expected) => {
  const shop = new Workshop();
  const { url } = shop.archive("app.tar.gz", ".", { ".hidden": "", "a b.vim": "", "main.vim": "", "doc/app.txt": "" });
  const steps = { configure: [], build: [], install: [line] };
  shop.recipe("app", { inherit: "models/default", urls: [url], subdir: "./", steps });
  const [{ prefix }] = JSON.parse((await shop.build("app", "--json")).stdout).packages;
  expect(fs.readdirSync(`${prefix}/share/vim/vimfiles`, { recursive: true }).sort()).toEqual(expected);
});
