# Needs only Node 20 or later. Everything else comes from npm, or from apt where make may use it.

# The build runs on the Node that package.json pins; the npm-install tests use the machine's own.
export SYSTEM_PATH := $(PATH)
TOOLS := PATH="$(CURDIR)/node_modules/.bin:$$PATH"
NODE := $(TOOLS) node
NEED := @$(NODE) build/system-packages.ts
VITEST := $(TOOLS) vitest run --config test/vitest.config.ts
MODULES := node_modules/.installed

GENERATED := dist/generated/version.ts dist/generated/compositions.ts
# The folders are listed too, since removing a file changes only its folder.
sources = $(shell find $(1) -type d -o -name '$(2)')
KERNEL_SOURCES := $(call sources,src/kernel,*.ts)
PROGRAM_SOURCES := $(call sources,src,*.ts) $(GENERATED)
PKG_INPUTS := dist/count.cjs $(call sources,build/pkg,*.ts)
NATIVE_INPUTS := dist/c/program.c $(call sources,src/host/native,*.[ch]) $(call sources,build/native,*.ts)

CROSS_CHECKED := $(foreach system,win macos,dist/checked/$(system)-x64 dist/checked/$(system)-arm64)

.DELETE_ON_ERROR:
# Steps share apt, the base binaries and the cores.
.NOTPARALLEL:
.PHONY: all run native npm check test lint format typecheck startup bench bench-strategies fuzz clean

all: dist/pkg/count

# The build reports on standard error, which leaves standard output to count.
run:
	@$(MAKE) --silent --no-print-directory dist/pkg/count >&2 </dev/null
	@dist/pkg/count $(ARGS)

native: dist/native/count

# What the npm package holds; package.json's prepare script calls this.
npm: dist/count.cjs dist/share/count.1
	$(NODE) build/pkg/mend-git-install.ts

# The quick loop, which builds no executable.
check: lint typecheck dist/kernel/kernel.wasm
	$(NEED) check
	$(VITEST) $(or $(ARGS),test/unit test/kernel)

test: lint typecheck npm dist/pkg/count dist/native/count dist/sanitized/count \
		dist/macos-on-linux/count $(CROSS_CHECKED)
	$(NEED) check test bench
	$(VITEST) $(ARGS)

lint: $(MODULES)
	$(TOOLS) biome check --error-on-warnings

format: $(MODULES)
	$(TOOLS) biome check --write

# The kernel is type-checked by its own compiler.
typecheck: $(GENERATED)
	$(TOOLS) tsc

startup: dist/pkg/count dist/native/count
	$(NEED) bench
	$(NODE) test/bench/startup.ts $(ARGS)

bench: dist/pkg/count dist/native/count
	$(NEED) bench rivals
	$(NODE) test/bench/throughput.ts $(ARGS)

bench-strategies: dist/pkg/count
	$(NEED) bench
	$(NODE) test/bench/strategies.ts $(ARGS)

fuzz: dist/c/program.c
	$(NEED) native sanitizers fuzz
	$(NODE) test/fuzz/run.ts $(ARGS)

clean:
	rm -rf dist

# This installs the locked versions. `npm ci` would empty node_modules under an npm that is itself
# installing, since its prepare script comes here.
$(MODULES): package.json package-lock.json
	npm install --no-save --global=false --include=dev --ignore-scripts
	npm rebuild --global=false --ignore-scripts=false node
	touch $@

dist/generated/version.ts: $(MODULES) build/version.ts
	$(NODE) build/version.ts

dist/generated/compositions.ts: $(MODULES) build/compositions.ts
	$(NODE) build/compositions.ts

dist/generated/tables.ts: $(MODULES) $(call sources,build/kernel src/text,*.ts)
	$(NODE) build/kernel/tables.ts

dist/kernel/kernel.wasm dist/kernel/native.wasm: $(KERNEL_SOURCES) dist/generated/tables.ts
	$(NODE) build/kernel/compile.ts $@

dist/count.cjs: $(PROGRAM_SOURCES) dist/kernel/kernel.wasm $(call sources,build/pkg,*.ts)
	$(NODE) build/pkg/bundle.ts

dist/share/count.1: $(PROGRAM_SOURCES) $(call sources,build/share,*.ts)
	$(NODE) build/share/write.ts

dist/pkg/count: $(PKG_INPUTS)
	$(NODE) build/pkg/package.ts local $@

dist/c/program.c: $(PROGRAM_SOURCES) dist/kernel/native.wasm $(call sources,build/native,*.ts)
	$(NODE) build/native/sources.ts
	@touch $@

# Linux's executables are laid out by what this one runs.
TRACED := $(if $(filter Linux,$(shell uname)),dist/traced/count)
dist/traced/count: $(NATIVE_INPUTS)
	$(NEED) native
	$(NODE) build/native/compile.ts traced $@

dist/native/count: $(NATIVE_INPUTS) $(TRACED)
	$(NEED) native
	$(NODE) build/native/compile.ts local $@

dist/sanitized/count: $(NATIVE_INPUTS)
	$(NEED) native sanitizers
	$(NODE) build/native/compile.ts sanitized $@

dist/macos-on-linux/count: $(NATIVE_INPUTS) test/support/darwin/darwin.c
	$(NEED) native
	$(NODE) build/native/compile.ts macos-on-linux $@

# No test can run on these systems, but a change must at least compile for them.
dist/checked/%: $(NATIVE_INPUTS)
	$(NEED) native
	$(NODE) build/native/compile.ts $*
	@mkdir -p $(@D) && touch $@

include build/share/install.mk build/release/release.mk
