# make release [TARGETS=…], make release-test, make released-e2e FILES=…, and make publish TAG=….

TARGETS = linux-x64 linux-arm64 macos-x64 macos-arm64 win-x64 \
	$(foreach system,linux macos win,native-$(system)-x64 native-$(system)-arm64)
RELEASED = $(foreach target,$(TARGETS),dist/release/count-$(target)$(if $(findstring win-,$(target)),.exe))
VERSION = $(shell node -p 'require("./package.json").version')
CHECKSUMS = cd dist/release && $$(command -v sha256sum || echo shasum -a 256) count* install.sh > SHA256SUMS

.PHONY: release release-test released-e2e publish

release: $(RELEASED) dist/release/count-startup.mjs dist/share/count.1
	$(NEED) archives
	rm -f dist/release/*.tar.gz dist/release/*.zip dist/release/*.deb
	for file in $(RELEASED); do $(NODE) build/release/archive.ts $$file || exit 1; done
	for file in $(filter %-native-linux-x64 %-native-linux-arm64,$(RELEASED)); do \
		$(NODE) build/release/deb.ts $$file || exit 1; \
	done
	install -m 755 build/share/install.sh dist/release
	$(CHECKSUMS)

release-test: release
	$(NEED) emulators installers
	RELEASE_TEST=1 $(VITEST) $(ARGS)
	$(MAKE) released-e2e FILES="native-win-x64 win-x64" ARGS=

# The end-to-end tests, on files that are already in dist/release.
released-e2e: dist/kernel/kernel.wasm
	$(NEED) check test bench
	RELEASED="$(FILES)" $(VITEST) $(ARGS)

# Attaches whatever is in dist/release, which may have been gathered from several machines. Only now
# is the address known that install.sh fetches from.
publish:
	@[ "$(TAG)" = "v$(VERSION)" ] || { echo "publish: TAG must be v$(VERSION), as in package.json" >&2; exit 1; }
	url=$$(gh repo view --json url --jq .url) && [ -n "$$url" ] && \
		sed "s|^release=''|release='$$url/releases/download/$(TAG)'|" build/share/install.sh > dist/release/install.sh
	$(CHECKSUMS)
	gh release create "$(TAG)" --verify-tag --generate-notes dist/release/*

dist/release/count-startup.mjs: $(MODULES) $(wildcard test/bench/*.*) build/release/harness.ts
	$(NODE) build/release/harness.ts $@

dist/release/count-native-%: $(NATIVE_INPUTS) $(TRACED)
	$(NEED) native $(if $(filter linux-arm64,$*),arm64)
	$(NODE) build/native/compile.ts $(basename $*) $@

dist/release/count-%: $(PKG_INPUTS)
	$(NODE) build/pkg/package.ts $(basename $*) $@
