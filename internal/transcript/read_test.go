package transcript

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

const (
	wide      = "1,2,3\n4,5,6\n"
	symmetric = "1,2\n2,5\n"
	good      = `{"u":[1,2],"v":[3,4,5]}` + "\n"
	goodStep  = "plain [1 2] [3 4 5]"
)

func load(t testing.TB, matrix string, spec setup.Spec) *setup.Setup {
	t.Helper()
	s, err := setup.LoadText(t.Context(), spec, "A", matrix)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// show writes a log's steps as text, in which NaN can be compared.
func show(t testing.TB, log *Log) string {
	t.Helper()
	var steps []string
	for k := range log.State().Steps {
		st, err := log.At(k)
		if err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprint([]string{"plain", "logs", "potentials"}[st.Form], " ", st.Rows, st.Cols)
		if st.Claimed {
			text += fmt.Sprint(" claims ", st.Claim)
		}
		steps = append(steps, text)
	}
	return strings.Join(steps, "; ")
}

func packed(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

// array is a member of an .npz.
type array struct {
	name, shape string
	values      any // a slice of float64, float32, or float16's bits
	fortran     bool
}

func npz(arrays ...array) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, a := range arrays {
		kind := map[string]string{"[]float64": "<f8", "[]float32": "<f4", "[]uint16": "<f2", "[]uint8": "|O"}
		header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n",
			kind[fmt.Sprintf("%T", a.values)], words.Capital(fmt.Sprint(a.fortran)), a.shape)
		w, _ := z.Create(a.name + ".npy")
		fmt.Fprintf(w, "\x93NUMPY\x01\x00%c\x00%s", len(header), header)
		_ = binary.Write(w, binary.LittleEndian, a.values)
	}
	_ = z.Close()
	return b.String()
}

func floats(name, shape string, values ...float64) array { return array{name, shape, values, false} }

type example struct {
	name, text        string
	steps, fault, say string
	matrix            string // wide, if empty
	spec              setup.Spec
}

const (
	event   = `{"phase":"ras","objective":1,"passes":2,"error":0.5`
	factors = "side,index,label,factor,log_factor\n"
)

func examples() []example {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(good + "\r\n" + good)
	two := goodStep + "; " + goodStep
	kernel := setup.Spec{Kernel: 2}
	us, vs := floats("u", "2, 2", 1, 2, 6, 7), floats("v", "2, 3", 3, 4, 5, 8, 9, 10)
	return []example{
		{name: "lines", text: good + good, steps: two},
		{name: "marks, blanks and CRLF", text: "\ufeff\r\n" + good + " \r\n\ufeff" + good, steps: two},
		{name: "UTF-16", text: utf16, steps: two},
		{name: "gzip", text: packed(good+good[:9]) + packed(good[9:]), steps: two},
		{name: "array", text: "[\n" + good + ",\n" + good + "]", steps: two},
		{name: "pretty columns", text: "{\n \"u\": [[1],\n[2]],\n \"v\": [[3,4,5]]\n}", steps: goodStep},
		{
			name: "other keys", steps: goodStep,
			text: `{"f":0.3,"g":"a\"}","P":[[1,2],[3,4]],"o":{"u":[true,null]},"u":[1,2],"v":[3,4,5],"error":null}`,
		},
		{
			name: "Python", text: `{"u":[NaN,null],"v":[Infinity,-Infinity,-0.0],"error":NaN}`,
			steps: "plain [NaN NaN] [+Inf -Inf -0] claims NaN",
		},
		{
			name: "R", text: `{"u":["NA","NaN"],"v":["Inf","-Inf",NA],"error":[0.1]}`,
			steps: "plain [NaN NaN] [+Inf -Inf NaN] claims 0.1",
		},
		{name: "unboxed", matrix: "1,2\n", text: `{"u":7,"v":[1,2]}`, steps: "plain [7] [1 2]"},
		{
			name: "out of range", text: `{"u":[1e999,-1e999],"v":[1e-999,5e-324,1]}`,
			steps: "plain [+Inf -Inf] [0 5e-324 1]", say: "beyond the range",
		},
		{
			name: "logarithms first", text: `{"u":[0,0],"v":[0,0,0],"log_u":[1,2],"log_v":[3,4,5],"err":[9,8]}`,
			steps: "logs [1 2] [3 4 5] claims 8", say: `last value of "err"`,
		},
		{name: "potentials", spec: kernel, text: `{"f":[1,2],"g":[3,4,5]}`, steps: "potentials [1 2] [3 4 5]"},
		{name: "symmetric", matrix: symmetric, text: `{"v":[1,2]}`, steps: "plain [1 2] [1 2]", say: `Only "v"`},
		{
			name: "trace", spec: setup.Spec{Norm: 2},
			text:  event + `,"x":[null,2,4]}` + event + `,"x":[null,2,4]}` + event + `,"x":[null,2,6]}`,
			steps: "logs [] [-Inf 1 2] claims 0.5; logs [] [-Inf 1 3] claims 0.5",
		},
		{
			name: "sorted factors", text: factors + "col,3,,,5\ncol,2,,,4\ncol,1,,,3\nrow,1,\"a,b\",,\nrow,2,,,2\n",
			steps: "logs [-Inf 2] [3 4 5]",
		},
		{
			name: "factors saved again", steps: "logs [1.5 2] [3 4 5]",
			text: "Side; Index; log_factor\r\nrow;0;1,5\r\nrow;1;2\r\n;;\r\ncol;0;3\r\ncol;1;4\r\ncol;2;5\r\n",
		},
		{
			name: "npz", text: npz(us, vs, floats("error", "2,", 0.5, 0.25), array{"other", "1,", []byte{0}, false}),
			steps: goodStep + " claims 0.5; plain [6 7] [8 9 10] claims 0.25",
		},
		{
			name: "npz by columns", text: npz(us, array{"v", "2, 3, 1", []float32{3, 8, 4, 9, 5, 10}, true}),
			steps: goodStep + "; plain [6 7] [8 9 10]",
		},
		{
			name: "npz answer", steps: "plain [1 +Inf] [3 4 5] claims 8", say: "last value",
			text: npz(array{"u", "2,", []uint16{0x3c00, 0x7c00}, false}, floats("v", "3, 1", 3, 4, 5),
				floats("err", "2,", 9, 8)),
		},

		{name: "empty", text: "\n", fault: "no steps"},
		{name: "chatter", text: good + "\nconverged!\n" + good, steps: goodStep, fault: `line 3: expected a step`},
		{name: "R's chatter", text: good + "[1] 0.5\n", steps: goodStep, fault: "line 2: expected"},
		{name: "cut off", text: good + `{"u":[1,2],"v":[3,4,5e`, steps: goodStep, fault: "line 2: the run is cut off"},
		{name: "cut short", text: good + `{"u":[1,2` + "\n" + good, steps: goodStep, fault: "line 2: the step that"},
		{name: "open array", text: "[" + good, steps: goodStep, fault: "cut off"},
		{name: "cut gzip", text: packed(good)[:len(packed(good))-4], steps: goodStep, fault: "cannot unpack"},
		{name: "repr", text: "{'u': [1, 2]}", fault: "json.dumps"},
		{name: "length", text: `{"u":[1,2],"v":[1,2,3,4]}`, fault: `"v" has 4 values, but the matrix has 3 columns`},
		{name: "exchanged", text: `{"v":[1,2],"u":[3,4,5]}`, fault: "look exchanged"},
		{name: "twice", text: `{"u":[1,2],"u":[1,2]}`, fault: "twice"},
		{name: "text", text: `{"u":[1,"\u001b"],"v":[3,4,5]}`, fault: "not a number"},
		{name: "matrix", matrix: "1,2,3,4\n", text: `{"u":1,"v":[[1,2],[3,4]]}`, fault: "is a matrix"},
		{name: "no kernel", text: `{"f":[1,2],"g":[3,4,5]}`, fault: "--kernel"},
		{name: "no factors", text: `{"a":[1,2]}`, fault: `has only "a"`},
		{name: "not square", text: `{"u":[1,2]}`, fault: "2×3"},
		{name: "not symmetric", matrix: "1,0\n2,5\n", text: `{"u":[1,2]}`, fault: "(2, 1) and (1, 2) differ"},
		{
			name: "other targets", matrix: symmetric, spec: setup.Spec{Rows: "1,2", Cols: "2,1"},
			text: `{"u":[1,2]}`, fault: "different targets",
		},
		{name: "deep", text: `{"a":` + strings.Repeat("[", 100), fault: "nested"},
		{name: "bare trace", text: event + "}", fault: "--vectors"},
		{name: "factor missing", text: factors + "row,1,,,1\nrow,3,,,1\ncol,1,,,1\ncol,2,,,1\ncol,3,,,1",
			fault: "row 2"},
		{name: "bad factor", text: "\n" + factors + "row,1,,,1\nrow,2,,,x\n", fault: "line 4: the log factor"},
		{name: "npz uneven", text: npz(us, floats("v", "1, 3", 3, 4, 5)), steps: goodStep, fault: `"u" has 2 steps`},
		{name: "npz transposed", text: npz(us, floats("v", "3, 2", 1, 2, 3, 4, 5, 6)), fault: "transpose"},
		{name: "npz of objects", text: npz(us, array{"v", "1,", []byte{0}, false}), fault: "plain numbers"},
	}
}

func TestRead(t *testing.T) {
	for _, e := range examples() {
		t.Run(e.name, func(t *testing.T) {
			if e.matrix == "" {
				e.matrix = wide
			}
			log := Read("run", iotest.OneByteReader(strings.NewReader(e.text)), load(t, e.matrix, e.spec))
			if got := show(t, log); got != e.steps {
				t.Errorf("read %q, want %q", got, e.steps)
			}
			state := log.State()
			if !state.Ended || (state.Err == nil) != (e.fault == "") ||
				!strings.Contains(fmt.Sprint(state.Err), e.fault) {
				t.Errorf("ended with %v, want %q", state.Err, e.fault)
			}
			if notes := strings.Join(state.Notes, " "); (notes == "") != (e.say == "") ||
				!strings.Contains(notes, e.say) {
				t.Errorf("noted %q, want %q", notes, e.say)
			}
		})
	}
}

// endless repeats a text.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestEndlessLineIsStopped(t *testing.T) {
	for _, start := range []string{good + `{"a":"`, factors} {
		log := Read("run", io.MultiReader(strings.NewReader(start), endless("1,")), load(t, wide, setup.Spec{}))
		if err := log.State().Err; !strings.Contains(fmt.Sprint(err), "line 2: the step is longer than 16 MiB") {
			t.Errorf("after %q: %v", start, err)
		}
	}
}

func TestLongRunIsKeptInAFile(t *testing.T) {
	const lines, steps = 1 << 16, 40
	log := NewLog("run", lines, lines)
	values := make([]float64, lines)
	for step := range steps {
		values[lines-1] = float64(step)
		if err := log.Add(Step{Rows: values, Cols: values}); err != nil {
			t.Fatal(err)
		}
	}
	if held := len(log.vectors.memory) * log.vectors.size(); held > mostInMemory {
		t.Errorf("%d bytes are in memory", held)
	}
	for step := range steps {
		if st, err := log.At(step); err != nil || st.Rows[lines-1]+st.Cols[lines-1] != float64(2*step) {
			t.Fatalf("step %d came back changed: %v", step, err)
		}
	}
	if err := log.Close(); err != nil || log.Add(Step{Cols: values}) == nil {
		t.Errorf("Close gave %v, or a step was taken after it", err)
	}
}

func TestFormsAgree(t *testing.T) {
	s := load(t, wide, setup.Spec{Kernel: 2})
	for form, value := range map[Form]float64{Plain: math.Exp(3), Logs: 3, Potentials: 6} {
		f := Step{Form: form, Cols: []float64{value}}.Factors(s)
		if math.Abs(f.LogCols[0]-3) > 1e-15 || f.LogRows != nil {
			t.Errorf("form %d gives %v", form, f)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, e := range examples() {
		f.Add(e.text)
	}
	s := load(f, wide, setup.Spec{Kernel: 2})
	f.Fuzz(func(t *testing.T, text string) {
		log := Read("run", strings.NewReader(text), s)
		defer func() { _ = log.Close() }()
		state := log.State()
		if !state.Ended || state.Steps == 0 && state.Err == nil {
			t.Fatalf("it ended as %+v", state)
		}
		if said := fmt.Sprint(state.Err, state.Notes); said != words.Printable(said) {
			t.Errorf("it said %q", said)
		}
		bytewise := Read("run", iotest.OneByteReader(strings.NewReader(text)), s)
		defer func() { _ = bytewise.Close() }()
		if a, b := show(t, log), show(t, bytewise); a != b {
			t.Errorf("read %q at once, and %q byte by byte", a, b)
		}
	})
}
