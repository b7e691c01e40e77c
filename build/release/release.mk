# make release [TARGETS=…], make release-test, and make publish TAG=….

TARGETS = linux-x64 linux-arm64 macos-x64 macos-arm64 win-x64 native-linux-x64 native-linux-arm64
RELEASED = $(patsubst %win-x64,%win-x64.exe,$(TARGETS:%=dist/release/count-%))
VERSION = $(shell node -p 'require("./package.json").version')
CHECKSUMS = cd dist/release && $$(command -v sha256sum || echo shasum -a 256) count-* > SHA256SUMS

.PHONY: release release-test publish

release: $(RELEASED) dist/share/count.1
	$(NEED) archives
	rm -f dist/release/*.tar.gz dist/release/*.zip
	for file in $(RELEASED); do $(NODE) build/release/archive.ts $$file || exit 1; done
	$(CHECKSUMS)

release-test: release
	$(NEED) emulators
	RELEASE_TEST=1 $(VITEST) $(ARGS)

# Attaches whatever is in dist/release, which may have been gathered from several machines.
publish:
	@[ "$(TAG)" = "v$(VERSION)" ] || { echo "publish: TAG must be v$(VERSION), as in package.json" >&2; exit 1; }
	$(CHECKSUMS)
	gh release create "$(TAG)" --verify-tag --generate-notes dist/release/*

dist/release/count-native-linux-x64: $(NATIVE_INPUTS)
	$(NEED) native
	$(NODE) build/native/compile.ts x64 $@

dist/release/count-native-linux-arm64: $(NATIVE_INPUTS)
	$(NEED) native arm64
	$(NODE) build/native/compile.ts arm64 $@

dist/release/count-%: $(PKG_INPUTS)
	$(NODE) build/pkg/package.ts $(basename $*) $@
