# run and test install what is missing; see .ci/install and .ci/go.
GO := .ci/go
WINDOW := gcc libc6-dev pkg-config libgl-dev libx11-dev libxcursor-dev libxrandr-dev \
	libxinerama-dev libxi-dev libxxf86vm-dev
FUZZTIME := 30s
# Of the random nets in tests; 0 draws new ones on each run.
SEED := 1

.PHONY: run build test race lint bench fuzz packages

run: build
	./jeton $(FILE)

build: packages
	$(GO) build -o jeton .

test: packages
	@.ci/install iverilog ghdl yosys # they run and synthesize generated logic
	RAPID_SEED=$(SEED) $(GO) test ./...

# The parts that share memory between goroutines.
race: packages
	RAPID_SEED=$(SEED) $(GO) test -race -short ./analysis/behavior ./simulate/clocked ./app/internal/desk ./app/internal/document ./app/internal/window

lint: packages
	@bad=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && [ -z "$$bad" ] || { echo "Run gofmt -w on: $$bad"; exit 1; }
	$(GO) vet ./...
	$(GO) tool staticcheck ./...

# One package at a time, so that benchmarks do not compete for the processor.
bench: packages
	@.ci/install spin 4ti2
	$(GO) test -p 1 -run '^$$' -bench . -benchmem -timeout 60m ./...

fuzz: packages
	@grep -r --include='*_test.go' -o '^func Fuzz[A-Za-z0-9_]*' . | while IFS=': ' read -r file _ name; do \
		$(GO) test "$$(dirname "$$file")" -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) || exit 1; \
	done

packages:
	@.ci/install $(WINDOW)
