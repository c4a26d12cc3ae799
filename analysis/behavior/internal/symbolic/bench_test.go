package symbolic

import (
	"testing"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

func BenchmarkCount(b *testing.B) {
	for _, name := range []string{
		"Philosophers-PT-000100", "Dekker-PT-050", "Vasy2003-PT-none", "FMS-PT-00100", "Kanban-PT-00100", "ASLink-PT-01a",
		"Kanban-PT-01000", "ProductionCell-PT-none", "SharedMemory-PT-000020", "Peterson-PT-4", "ERK-PT-001000", "Peterson-PT-5",
	} {
		b.Run(name, func(b *testing.B) {
			file, err := format.ReadFile(modeltest.Corpus(b, "mcc/"+name+".pnml"))
			if err != nil {
				b.Fatal(err)
			}
			for n := flat.Compile(file.Net); b.Loop(); {
				if _, err := Count(b.Context(), n, Budget{Budget: analysis.Budget{Workers: 1}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
