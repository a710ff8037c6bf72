package setup_test

import (
	"testing"

	"github.com/matscale/matscale/internal/setup"
)

// Any edit that parses must print as itself, and then apply or be refused.
func FuzzParseEdit(f *testing.F) {
	for _, seed := range []string{"1,2=3", "r1=0", "C3 = 1e-9", "2,2=-4", "9,9=1", "r1=inf", "=", "c=1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		edit, err := setup.ParseEdit(text)
		if err != nil {
			return
		}
		if again, err := setup.ParseEdit(edit.String()); err != nil || again != edit {
			t.Fatalf("%q became %v, then %v (%v)", text, edit, again, err)
		}
		s, err := setup.Load(t.Context(), setup.Spec{Input: "sample:grid:4", Edits: []setup.Edit{edit}}, nil)
		if err == nil && edit.Target == setup.Neither && s.At(edit.Row-1, edit.Col-1) != complex(edit.Value, 0) {
			t.Errorf("%v was not applied", edit)
		}
	})
}
