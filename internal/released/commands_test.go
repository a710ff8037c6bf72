package released

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// values are tried on every command that has the flag, beside those that the
// shell's completion offers.
var values = map[string]string{
	"--algo":     "newton ras sinkhorn ipf scaling0 scaling1 scaling2 scaling3 knight-ruiz RAS ras,newton",
	"--color":    "auto none 16 256 truecolor never always",
	"--decimal":  "auto point comma",
	"--encoding": "utf-8 utf-16 windows-1250 windows-1251 windows-1252 gbk shift_jis",
	"--format": "auto mtx table csv tsv numbers header labels header+labels triplets labelled-triplets " +
		"npy npz xlsx",
	"--max-iter": "100 1e6",
	"--profile":  "practical paper",
	"--range":    "B2:G7",
	"--rescale":  "rows cols",
	"--set":      "3,5=0 r3=2 c5=2",
	"--tab":      "1 2 3 4 5 dashboard code matrix race diagnosis",
	"--theme":    "auto dark light",
	"--timeout":  "0 10 500ms 2m",
	"--view":     "scaled original ratio hessian scaled,2,3,1",
	"--warm":     "scaling0 scaling2 none",
	"--break": "start iterate done columns couple gradient restart warm-done model descend round reweight " +
		"truncate cut recurse splice return exit-average exit-cut fallback reject blocks solve " +
		"warm-start mwu-full mwu-basic ras coupling descent box-descent newton knight-ruiz " +
		"rising stall lemma-fails truncation mwubasic mwufull rise lemma " +
		"error<1e-4 objective<=0 f<0 maxweight>8 norm>=2 passes>9 iteration=3 iter==3 step=5 cut&&step>5",
}

func TestCommandsAndFlags(t *testing.T) {
	present := describeCommand(t, nil)
	for _, name := range completions(t, "") {
		present = append(present, "matscale "+name)
		if name != "help" && name != "completion" {
			present = append(present, describeCommand(t, []string{name})...)
		}
	}
	for _, shell := range completions(t, "completion", "") {
		present = append(present, "matscale completion "+shell)
	}
	hold(t, "commands", present)
}

// completions returns what the shell would offer for the last argument.
func completions(t *testing.T, args ...string) (offered []string) {
	t.Helper()
	for _, line := range lines(matscale(t, append([]string{"__complete"}, args...)...).stdout) {
		if word, _, _ := strings.Cut(line, "\t"); !strings.HasPrefix(word, ":") {
			offered = append(offered, word)
		}
	}
	return offered
}

// describeCommand lists the flags of a command, which is empty for the visualizer.
func describeCommand(t *testing.T, command []string) (present []string) {
	t.Helper()
	with := func(args ...string) []string { return slices.Concat(command, args) }
	add := func(words ...string) { present = append(present, "matscale "+strings.Join(with(words...), " ")) }
	help := matscale(t, with("--help")...).stdout
	flags := completions(t, with("-")...)
	for k, flag := range flags {
		if !strings.HasPrefix(flag, "--") { // a shorthand follows its flag
			add(flags[k-1], "is also", flag)
			continue
		}
		if preset := presetIn(help, flag); preset != "" && changesNothing(t, command, flag+"="+preset) {
			add(flag, "defaults to", preset)
		}
		// A flag that wants a value swallows --help.
		if matscale(t, with(flag, "--help")...).stdout == help {
			add(flag)
			continue
		}
		add(flag, "VALUE")
		candidates := slices.Concat(strings.Fields(values[flag]), completions(t, with(flag, "")...))
		for _, value := range slices.Compact(slices.Sorted(slices.Values(candidates))) {
			if accepts(t, command, flag, value) {
				add(flag, "takes", value)
			}
		}
	}
	return present
}

var (
	flagLine = regexp.MustCompile(`(?m)^ {2,6}(?:-\w, )?--`)
	preset   = regexp.MustCompile(`\(default\s+([^\s)]+)\)`)
)

// presetIn returns the default that the help gives for a flag, if that is one word.
func presetIn(help, flag string) string {
	for _, entry := range flagLine.Split(help, -1)[1:] {
		if match := preset.FindStringSubmatch(entry); match != nil && strings.HasPrefix("--"+entry, flag+" ") {
			return match[1]
		}
	}
	return ""
}

// changesNothing confirms a default by its effect, where a run can show that.
func changesNothing(t *testing.T, command []string, setting string) bool {
	t.Helper()
	if len(command) == 0 || slices.Contains([]string{"tour", "samples"}, command[0]) {
		return true
	}
	args := []string{command[0], "sample:positive:4"}
	if command[0] != "trace" {
		args = append(args, "--json")
	}
	result := func(args ...string) []string {
		text := timings.ReplaceAllString(matscale(t, args...).stdout, "")
		pieces := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("{}[],", r) })
		return slices.Sorted(slices.Values(pieces)) // compare lists the fastest first
	}
	return slices.Equal(result(args...), result(append(args, setting)...))
}

var timings = regexp.MustCompile(`"seconds":(\{[^}]*\}|[^,}]*)`)

// accepts reports whether a command gets past its arguments, and on to an
// input or a terminal that is not there.
func accepts(t *testing.T, command []string, args ...string) bool {
	t.Helper()
	args = slices.Concat(command, args)
	if len(command) > 0 && !slices.Contains([]string{"tour", "samples"}, command[0]) {
		args = append(args, "testdata/absent.csv")
	}
	o := matscale(t, args...)
	return o.code != 2 || strings.Contains(o.stderr, "needs a terminal")
}

func TestLessons(t *testing.T) {
	var present []string
	listed := regexp.MustCompile(`(?m)^\s+(\d+)\s+(\S+)`)
	for _, lesson := range listed.FindAllStringSubmatch(matscale(t, "tour", "--help").stdout, -1) {
		number, name := lesson[1], lesson[2]
		if accepts(t, []string{"tour"}, number) && accepts(t, []string{"tour"}, name) {
			present = append(present, "lesson "+number+" is "+name)
		}
	}
	hold(t, "lessons", present)
}
