# The client library, the man pages, and the ways to ship them with the programs.

VERSION := $(shell sed -n 's/.*define PDX_VERSION "\(.*\)"/\1/p' index/base/base.h)
LIBDIR ?= $(PREFIX)/lib
SONAME := libpathdex.so.0
PIC_SOURCES := $(wildcard protocol/*.c index/base/*.c)
CLIENT_SOURCES := $(wildcard clients/lib/*.c)
pic = $(1:%.c=$(BUILD)/pic/%.o)
MAN_PAGES := $(patsubst docs/man/%.in,$(BUILD)/man/%,$(wildcard docs/man/*.in))

.PHONY: library man install uninstall dist deb test-packages

library: $(BUILD)/libpathdex.a $(BUILD)/$(SONAME) $(BUILD)/pathdex.h
man: $(MAN_PAGES)

$(BUILD)/pic/%.o: %.c Makefile | check-packages
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(COMPILE) -fPIC -ffunction-sections -fdata-sections -fno-lto -MMD -MP -c $< -o $@

-include $(patsubst %.c,$(BUILD)/pic/%.d,$(PIC_SOURCES) $(CLIENT_SOURCES))

# One object with all that the client needs, of which only the header's names can be seen.
$(BUILD)/pic/pathdex.o: $(call pic,$(CLIENT_SOURCES) $(PIC_SOURCES))
	@rm -f $@.a
	@$(AR) qcs $@.a $(call pic,$(PIC_SOURCES))
	@$(CC) -r -nostdlib -o $@.all $(call pic,$(CLIENT_SOURCES)) $@.a
	@objcopy --wildcard --keep-global-symbol='pdx_client_*' $@.all $@

$(BUILD)/libpathdex.a: $(BUILD)/pic/pathdex.o
	@rm -f $@
	@$(AR) qcs $@ $<

$(BUILD)/$(SONAME): $(BUILD)/pic/pathdex.o
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME),-z,defs,--gc-sections -o $@ $< \
	    $(shell pkg-config --libs $(MSGPACK) openssl 2>/dev/null)

# The installed header stands alone.
$(BUILD)/pathdex.h: clients/lib/pathdex.h index/base/status.h
	@mkdir -p $(@D)
	@sed -e '\|^#include "index/base/status.h"|{r index/base/status.h' -e 'd;}' $< >$@

$(BUILD)/man/%: docs/man/%.in docs/man/make-page.sh conf/pathdexd.conf $(BUILD)/pathdex $(BUILD)/pathdexd
	@mkdir -p $(@D)
	@sh docs/man/make-page.sh $< $(BUILD) >$@

root = $(DESTDIR)$(PREFIX)
libraries = $(DESTDIR)$(LIBDIR)

install: all library man
	install -D -m 755 -t "$(root)/bin" $(BUILD)/pathdex $(BUILD)/pathdexd
	install -D -m 644 -t "$(root)/include" $(BUILD)/pathdex.h
	install -D -m 644 -t "$(libraries)" $(BUILD)/libpathdex.a $(BUILD)/$(SONAME)
	ln -sf $(SONAME) "$(libraries)/libpathdex.so"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
	    -e 's|@MSGPACK@|$(MSGPACK)|' clients/lib/pathdex.pc.in >$(BUILD)/pathdex.pc
	install -D -m 644 -t "$(libraries)/pkgconfig" $(BUILD)/pathdex.pc
	install -D -m 644 -t "$(root)/share/man/man1" $(filter %.1,$(MAN_PAGES))
	install -D -m 644 -t "$(root)/share/man/man5" $(filter %.5,$(MAN_PAGES))
	install -D -m 644 conf/pathdex.bash "$(root)/share/bash-completion/completions/pathdex"
	ln -sf pathdex "$(root)/share/bash-completion/completions/pathdexd"
	sed 's|/usr/local/bin|$(PREFIX)/bin|' conf/pathdexd.service >$(BUILD)/pathdexd.service
	install -D -m 644 -t "$(root)/share/doc/pathdex" README.md LICENSE docs/*.md conf/pathdexd.conf \
	    conf/haproxy.cfg conf/Snakefile $(BUILD)/pathdexd.service clients/lib/example/mems.c
	install -D -m 644 -t "$(root)/share/doc/pathdex/images" docs/images/*
	install -D -m 644 -t "$(root)/share/doc/pathdex/demo" docs/demo/*
	$(if $(DESTDIR),,[ "$$(id -u)" != 0 ] || ldconfig)

uninstall:
	rm -f "$(root)/bin/pathdex" "$(root)/bin/pathdexd" "$(root)/include/pathdex.h" \
	    "$(libraries)/libpathdex.a" "$(libraries)/libpathdex.so" "$(libraries)/$(SONAME)" \
	    "$(libraries)/pkgconfig/pathdex.pc" "$(root)/share/man/man1/pathdex.1" \
	    "$(root)/share/man/man1/pathdexd.1" "$(root)/share/man/man5/pathdexd.conf.5" \
	    "$(root)/share/bash-completion/completions/pathdex" \
	    "$(root)/share/bash-completion/completions/pathdexd"
	rm -rf "$(root)/share/doc/pathdex"

# Of the last commit.
dist:
	@mkdir -p $(BUILD)
	git archive --prefix=pathdex-$(VERSION)/ -o $(BUILD)/pathdex-$(VERSION).tar.gz HEAD

deb:
	@sh conf/packages.sh install build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) $(AGAIN) -s install PREFIX=/usr DESTDIR="$(abspath $(BUILD))/deb/debian/pathdex" \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@sh conf/make-deb.sh $(BUILD) $(VERSION)

test-packages:
	@sh conf/packages.sh install build test deb shipping
	@$(MAKE) $(AGAIN) all library man
	bash tests/packaging/run.sh
