# make deps run    set up, build and open the course
# make deps test   set up, build and test
# make help        the other targets

VERSION := 1.0.0
BUILD   ?= build
CFLAGS  ?= -O2 -g

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
            -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wundef -Wvla
# No fused multiply-add: intervals count on each operation being rounded by itself.
LANGUAGE := -std=c17 -ffp-contract=off -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE \
            -DPOPTUTOR_VERSION='"$(VERSION)"' -Isrc -Itests
# Asked for once, when first needed: by then `deps` has installed them.
INCLUDES   = $(eval INCLUDES := $$(shell sh assets/packaging/deps.sh cflags))$(INCLUDES)
LIBS       = $(eval LIBS := $$(shell sh assets/packaging/deps.sh libs) -lm)$(LIBS)
TEST_LIBS := -lcmocka -lmpfi -lmpfr -lgmp
SANITIZE  := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer \
             -DARENA_SEPARATE

SOURCES := $(filter-out src/cli/main.c,$(wildcard src/*/*.c src/*/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
TESTS   := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c tests/*/*/test_*.c))
BENCHES := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/bench_*.c))
C_FILES := $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] tests/*/*/*.[ch])
JOBS    := $(shell getconf _NPROCESSORS_ONLN)

# The tests run an SSH server of their own, on a loopback port. Where the machine has none, `deps`
# unpacks one, since installing it would start a service.
export SSHD ?= $(or $(wildcard /usr/sbin/sshd),$(abspath $(BUILD))/sshd/usr/sbin/sshd)

# $(call progress,VERB): counts the files on one line of a terminal, or by fifties in a log.
progress = $(eval DONE_$1 += x)$(if $(MAKE_TERMOUT),printf '%s %s files...\r' $1 $(words $(DONE_$1)), \
           $(if $(filter %00 %50,$(words $(DONE_$1))),echo $1 $(words $(DONE_$1)) files...,true))

MAKEFLAGS += $(if $(filter 0,$(MAKELEVEL)),-j$(JOBS)) --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all run deps test sanitize bench format lint clean help

all: $(BUILD)/poptutor ## build build/poptutor

run: all ## open the course
	@$(BUILD)/poptutor

# Someone who only wants the tutor should not get the tests' tools.
ONLY_BUILDING := $(if $(filter-out deps run all install,$(MAKECMDGOALS)),,$(filter-out deps,$(MAKECMDGOALS)))

deps: ## install the libraries; and the tests' tools, unless the goal is run, all or install
	@sh assets/packaging/deps.sh $(if $(ONLY_BUILDING),libraries,install)
	$(if $(ONLY_BUILDING)$(wildcard $(SSHD)),,@sh assets/packaging/deps.sh sshd $(BUILD)/sshd)

# Waits for `deps` when both are asked for, so that `make deps run` is safe in parallel.
$(BUILD)/libraries-found: | $(filter deps,$(MAKECMDGOALS))
	@CC="$(CC) $(LANGUAGE) $(CPPFLAGS) $(INCLUDES)" sh assets/packaging/deps.sh check
	@mkdir -p $(@D) && touch $@

$(BUILD)/%.o: %.c | $(BUILD)/libraries-found
	@mkdir -p $(@D) && $(call progress,Compiling)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(if $(filter src/%,$<),$(STRICT),-Wno-unused-parameter) \
		$(CPPFLAGS) $(INCLUDES) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libpoptutor.a: $(OBJECTS)
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/poptutor: $(BUILD)/src/cli/main.o $(BUILD)/libpoptutor.a
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,--as-needed $(LIBS) -o $@
	@printf '%-24s\n' "Built $@"

$(TESTS) $(BENCHES): %: %.o $(SUPPORT) $(BUILD)/libpoptutor.a | $(BUILD)/poptutor
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TEST_LIBS) $(LIBS) -o $@

test: $(filter $(BUILD)/tests/$(ONLY)%,$(TESTS)) ## run the tests; ONLY=solve/flow picks some
	@sh tests/run.sh $^

sanitize: ## the tests under the address and undefined-behaviour sanitizers
	@$(MAKE) test BUILD=$(BUILD)/sanitize CFLAGS="$(SANITIZE)"

bench: $(filter $(BUILD)/tests/bench/bench_$(ONLY)%,$(BENCHES)) ## measure; ONLY=eq picks one
	@status=0; for bench in $^; do $$bench || status=1; done; exit $$status

format: ## lay out the code
	@clang-format -i $(C_FILES)

lint: $(patsubst %,$(BUILD)/%.tidy,$(filter %.c,$(C_FILES))) ## layering, layout and clang-tidy
	@sh tests/layering.sh $(OBJECTS)
	@clang-format --dry-run --Werror $(C_FILES)

$(BUILD)/%.c.tidy: %.c $(BUILD)/%.o .clang-tidy
	@$(call progress,Checking)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(CPPFLAGS) $(INCLUDES) 2>$@.log || { cat $@.log; exit 1; }
	@touch $@

clean: ## remove build/
	rm -rf $(BUILD)

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 14

-include $(wildcard assets/*/*.mk tests/*/*.mk)
-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(filter %.c,$(C_FILES))))
