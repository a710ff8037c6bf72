package released

import (
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/matscale/matscale/samples"
)

func TestSamples(t *testing.T) {
	var present []string
	for _, s := range samples.All() {
		present = append(present, fmt.Sprintf("%s has %d rows", s.Name, s.Size))
		for _, size := range []int{1, 2, 4, 10, 45, 5000, 4_000_000, s.Size} {
			spec := fmt.Sprintf("%s:%d", s.Name, size)
			switch _, _, err := samples.Find(spec); {
			case err != nil:
			case size >= 5000:
				present = append(present, spec+" exists")
			default:
				d, err := s.Build(size)
				check(t, err)
				present = append(present, spec+" is "+describeSample(d))
			}
		}
	}
	hold(t, "samples", present)
}

func describeSample(d samples.Data) string {
	values := d.Values
	if d.RowStart != nil {
		values = make([]float64, d.Rows*d.Cols)
		for i := range d.Rows {
			for k := d.RowStart[i]; k < d.RowStart[i+1]; k++ {
				values[i*d.Cols+int(d.Col[k])] = d.Values[k]
			}
		}
	}
	labels := crc32.ChecksumIEEE([]byte(strings.Join(slices.Concat(d.RowLabels, d.ColLabels), "\n")))
	return fmt.Sprintf("%d by %d, values %s, targets %s and %s, labels %08x",
		d.Rows, d.Cols, fingerprint(values), fingerprint(d.RowTargets), fingerprint(d.ColTargets), labels)
}

// fingerprint adds up logarithms, so that tiny values count, with a weight for
// each position. It is rounded, because processors differ in the last bits.
func fingerprint(values []float64) string {
	sum := 0.0
	for k, v := range values {
		if v != 0 {
			sum += (1 + float64(k*7919%10007)/10007) * (1 + math.Log(v))
		}
	}
	return fmt.Sprintf("%.9g", sum)
}
