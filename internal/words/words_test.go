package words_test

import (
	"math"
	"testing"

	"github.com/matscale/matscale/internal/words"
)

func TestExp(t *testing.T) {
	for log, want := range map[float64]string{
		0: "1", 1: "2.71828", -20: "2.06115e-09", 710: "2.23399e+308", -745: "2.82235e-324",
		50000: "5.2978e+21714", -50000: "1.88758e-21715", 1e18: "4.47846e+434294481903251827",
		1000*math.Ln10 - 1e-9: "1e+1000",
	} {
		if got := words.Exp(log, 6); got != want {
			t.Errorf("e^%v is %s, want %s", log, got, want)
		}
	}
}

func TestPrintable(t *testing.T) {
	if got := words.Printable("a\x1b[0m\u009b\x7f\u202e\xff\tSüd\n"); got != "a\ufffd[0m\ufffd\ufffd\ufffd\ufffd Süd " {
		t.Errorf("got %q", got)
	}
}
