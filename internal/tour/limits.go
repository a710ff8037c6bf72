package tour

import (
	"fmt"
	"time"

	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/samples"
)

// A lesson may come from anyone, so all that it asks for is limited.
const (
	mostLessonBytes = 1 << 20
	mostMatrixBytes = 32 << 20
	mostRunBytes    = 4 << 20
	mostStops       = 200
	mostNonzeros    = 2_000_000
	mostLines       = 100_000 // rows, or columns
	mostHandLines   = 10

	// The way to a stop. Work is passes times nonzeros. The clock only guards against one endless event.
	mostSteps = 200_000
	mostWork  = 2e9
	mostTime  = 20 * time.Second

	mostCheckTime = time.Minute
)

func checkSample(name string) error {
	sample, size, err := samples.Find(name)
	if err != nil {
		return err
	}
	return checkSampleSize(sample, size)
}

// checkSampleSize comes before the sample is built. One that may have more than mostLines rows is sparse.
func checkSampleSize(sample samples.Sample, size int) error {
	if sample.MaxSize > mostLines && size <= mostLines || size*size <= mostNonzeros {
		return nil
	}
	return fmt.Errorf("%s at size %s is too large for a lesson", sample.Name, words.Count(size))
}

func checkSize(s *setup.Setup) error {
	if s.Matrix.Nonzeros() > mostNonzeros || max(s.Table.Rows, s.Table.Cols) > mostLines {
		return fmt.Errorf("a lesson's matrix has at most %s nonzeros, and %s rows or columns",
			words.Count(mostNonzeros), words.Count(mostLines))
	}
	return nil
}
