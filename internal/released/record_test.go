package released

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// hold fails for each line of the named record that is not among present.
func hold(t *testing.T, name string, present []string) {
	t.Helper()
	path := filepath.Join("testdata", name+".txt")
	for _, line := range compare(t, path, present, os.Getenv("RECORD_RELEASE") == "1") {
		t.Errorf("%s promises this, which does not hold:\n\t%s", path, line)
	}
}

// compare returns the recorded lines that are not present. With extend, and
// if there are none, it adds the present lines to the record.
func compare(t *testing.T, path string, present []string, extend bool) (broken []string) {
	t.Helper()
	recorded := lines(read(t, path))
	if len(recorded) == 0 && !extend {
		t.Fatalf("%s is empty", path)
	}
	broken = missing(recorded, present)
	if extend && len(broken) == 0 && !t.Failed() {
		all := slices.Compact(slices.Sorted(slices.Values(present)))
		write(t, path, strings.Join(all, "\n")+"\n")
	}
	return broken
}

func missing(recorded, present []string) []string {
	return slices.DeleteFunc(slices.Clone(recorded), func(line string) bool { return slices.Contains(present, line) })
}

func TestRecordOnlyGrows(t *testing.T) {
	path := filepath.Join(t.TempDir(), "record.txt")
	write(t, path, "b\nd\n")
	for _, step := range []struct {
		present string
		extend  bool
		broken  []string
		after   string
	}{
		{"d a b", false, nil, "b\nd\n"},
		{"a b", false, []string{"d"}, "b\nd\n"},
		{"a b", true, []string{"d"}, "b\nd\n"},
		{"d a b a", true, nil, "a\nb\nd\n"},
	} {
		broken := compare(t, path, strings.Fields(step.present), step.extend)
		if after := read(t, path); !slices.Equal(broken, step.broken) || after != step.after {
			t.Errorf("%+v: %q are broken, and the record is %q", step, broken, after)
		}
	}
}
