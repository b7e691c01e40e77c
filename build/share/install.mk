# make install [PREFIX=…] [DESTDIR=…] [BUILD=native] [SHADOW_WC=1], and make uninstall.

PREFIX ?= /usr/local
BUILD = pkg

BIN = $(DESTDIR)$(PREFIX)/bin
MAN = $(DESTDIR)$(PREFIX)/share/man/man1
BASH_DIR = $(DESTDIR)$(PREFIX)/share/bash-completion/completions
ZSH_DIR = $(DESTDIR)$(PREFIX)/share/zsh/site-functions
FISH_DIR = $(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d
LINKS = lc nlc $(if $(filter 1,$(SHADOW_WC)),wc)

.PHONY: install uninstall

install: dist/$(BUILD)/count dist/share/count.1
	@for name in $(LINKS); do \
		if [ -e "$(BIN)/$$name" ] && [ "$$(readlink "$(BIN)/$$name")" != count ]; then \
			echo "install: $(BIN)/$$name is another program; choose another PREFIX" >&2; exit 1; \
		fi; \
	done
	install -d "$(BIN)" "$(MAN)" "$(BASH_DIR)" "$(ZSH_DIR)" "$(FISH_DIR)"
	install -m 755 dist/$(BUILD)/count "$(BIN)/count"
	install -m 644 dist/share/count.1 "$(MAN)/count.1"
	install -m 644 dist/share/completions/count.bash "$(BASH_DIR)/count"
	install -m 644 dist/share/completions/_count "$(ZSH_DIR)/_count"
	install -m 644 dist/share/completions/count.fish "$(FISH_DIR)/count.fish"
	for name in $(LINKS); do ln -sf count "$(BIN)/$$name"; done
	for name in lc nlc; do \
		ln -sf count.1 "$(MAN)/$$name.1" && ln -sf count "$(BASH_DIR)/$$name" && \
		ln -sf count.fish "$(FISH_DIR)/$$name.fish" || exit 1; \
	done

# A link goes only if it is ours, so a real wc or lc is safe.
uninstall:
	@for name in lc nlc wc; do \
		for link in "$(BIN)/$$name" "$(MAN)/$$name.1" "$(BASH_DIR)/$$name" "$(FISH_DIR)/$$name.fish"; do \
			case "$$(readlink "$$link")" in count | count.1 | count.fish) rm "$$link" ;; esac; \
		done; \
	done
	rm -f "$(BIN)/count" "$(MAN)/count.1" "$(BASH_DIR)/count" "$(ZSH_DIR)/_count" "$(FISH_DIR)/count.fish"
