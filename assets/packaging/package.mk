# Installing and packaging; see docs/install.md.
PREFIX ?= /usr/local
.PHONY: install uninstall dist deb

install: $(BUILD)/poptutor ## install under PREFIX (/usr/local), staged in DESTDIR if that is set
	@sh assets/packaging/install.sh install "$(DESTDIR)" "$(PREFIX)" $<

uninstall: ## remove what install put there
	@sh assets/packaging/install.sh uninstall "$(DESTDIR)" "$(PREFIX)"

# By name rather than from git, so that an unpacked tarball can make another.
DIST_ENTRIES := $(wildcard .ci .clang-format .clang-tidy .gitignore LICENSE Makefile README.md \
                           assets configs docs lessons src tests)

dist: ## pack the sources into build/poptutor-VERSION.tar.gz
	@mkdir -p $(BUILD)
	@tar -czf $(BUILD)/poptutor-$(VERSION).tar.gz --transform 's,^,poptutor-$(VERSION)/,S' \
		--sort=name --owner=0 --group=0 --numeric-owner --mode=go=rX \
		--exclude-backups --exclude='*.swp' --exclude=__pycache__ $(DIST_ENTRIES)
	@echo $(BUILD)/poptutor-$(VERSION).tar.gz

deb: $(BUILD)/poptutor ## make a Debian package in build/
	@sh assets/packaging/deb.sh $(VERSION) $< $(BUILD)
