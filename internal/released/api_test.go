package released

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestGoAPI(t *testing.T) {
	hold(t, "api", describeAPI(publicPackages(t)...))
}

// publicPackages loads what the compiler exports for every package of the
// module that another module can import.
func publicPackages(t *testing.T) (public []*types.Package) {
	t.Helper()
	var stderr bytes.Buffer
	list := exec.Command("go", "list", "-export", "-json=ImportPath,Name,Dir,Export", "./...")
	list.Dir = "../.."
	list.Stderr = &stderr
	listing, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, &stderr)
	}

	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var listed struct{ ImportPath, Name, Dir, Export string }
		check(t, decoder.Decode(&listed))
		if listed.Name == "main" || listed.Export == "" || isInternal(listed.ImportPath) {
			continue
		}
		// go test answers from its cache unless a folder that the test has read changes.
		_, err := os.ReadDir(listed.Dir)
		check(t, err)

		exports[listed.ImportPath] = listed.Export
		pkg, err := compiled.Import(listed.ImportPath)
		check(t, err)
		public = append(public, pkg)
	}
	return public
}

func TestAPITellsBreaksFromAdditions(t *testing.T) {
	describe := func(source string) []string {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "p.go", "package p;"+source, 0)
		check(t, err)
		pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
		check(t, err)
		return describeAPI(pkg)
	}
	for verdict, changes := range map[string][]string{
		"breaks": {
			"type T struct{ A, B int } → type T struct{ A int }",
			"type T struct{ A int } → type T struct{ A int32 }",
			"type T struct{ A int } → type T struct{ A int; b []int }",
			"type T struct{ A int } → type T struct{ u }; type u struct{ A int }",
			"type T struct{ u }; type u struct{ A int } → type T struct{ u }; type u struct{}",
			"type T uint8 → type T int",
			"type T int; func (T) M() {} → type T int; func (*T) M() {}",
			"type T interface{ A() } → type T interface{ A(); B() }",
			"type T interface{ A() } → type T interface{ A(); b() }",
			"func F(int) {} → func F(int, ...int) {}",
			"func F(...int) {} → func F([]int) {}",
			"func F(func(int)) {} → func F(func(int) bool) {}",
			"func F[T any](T) {} → func F[T comparable](T) {}",
			"const (A = iota; B) → const (B = iota; A)",
			"const A = 1 → const A int = 1",
			"const A = 1e-8 → const A = 1.00000001e-8",
			"var V int → var V uint",
		},
		"passes": {
			"type T struct{ A int } → type T struct{ A, B, c int }; func (T) M() {}",
			"type T struct{ a []int } → type T struct{ a int }",
			"type T int; func (*T) M() {} → type T int; func (T) M() {}",
			"type T interface{ A(); b() } → type T interface{ A(); b(); C() }",
			"func F(a map[int]func(b int)) {} → func F(x map[int]func(y int)) {}",
			"func F(interface{}) {} → func F(any) {}",
			"type T int; func F(T) {} → type T = u; type u int; func F(u) {}",
			"const (A = iota; B) → const (A = iota; B; C)",
		},
	} {
		for _, change := range changes {
			before, after, _ := strings.Cut(change, "→")
			if lost := missing(describe(before), describe(after)); (len(lost) > 0) != (verdict == "breaks") {
				t.Errorf("%s loses %q, but it %s", change, lost, verdict)
			}
		}
	}
}
