# The programs that `make bench` measures poptutor against.
.PHONY: bench-peers

bench-peers: ## install the programs that the benchmarks compare with
	@sh assets/packaging/deps.sh install xppaut r-cran-desolve python3-scipy python3-sympy maxima

bench: | bench-peers $(BUILD)/tests/bench/run_by_hand

$(BUILD)/tests/bench/run_by_hand: $(BUILD)/tests/bench/run_by_hand.o
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ -Wl,--as-needed $(LIBS) -o $@
