# make install, make uninstall  honour PREFIX and DESTDIR
# make dist                     a source tarball under build/
# make deb                      a Debian package under build/
.PHONY: install uninstall dist deb

PREFIX ?= /usr/local
DIST_FILES := $(wildcard Makefile README.md CHANGELOG.md LICENSE .ci .clang-format .clang-tidy .gitignore \
  api base collectors workloads harness scripts tests docs results/reference)

install: all
	scripts/packaging/install-files $(BUILD)/gclab "$(DESTDIR)$(PREFIX)"

uninstall:
	scripts/packaging/install-files --remove "$(DESTDIR)$(PREFIX)"

dist:
	@mkdir -p $(BUILD)
	@tar --create --gzip --file $(BUILD)/gclab-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
	  --numeric-owner --mode=go=rX --transform 's,^,gclab-$(VERSION)/,S' $(DIST_FILES)
	@echo $(BUILD)/gclab-$(VERSION).tar.gz

deb:
	@scripts/install-deps build deb
	@$(SUBMAKE) all
	@scripts/packaging/make-deb $(BUILD)/gclab $(VERSION) $(BUILD)
