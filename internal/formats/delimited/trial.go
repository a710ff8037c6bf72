package delimited

import (
	"bufio"
	"bytes"
	"cmp"
	"slices"

	"github.com/matscale/matscale/internal/formats/cells"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

// sampleBytes is how much of the file is split in each way.
const sampleBytes = 32 << 10

// trial is the start of a file, split in one way.
type trial struct {
	separator byte
	cells.Verdict
	score float64
}

// chooseSeparator tries each separator on the first lines. It weighs how many numbers that gives, how even the lines
// are, and whether the targets fit. The others that work are offered.
func chooseSeparator(job *reading.Job, head []byte) byte {
	const forNumbers, forEvenness, forHabit, forTargets, closeCall = 6, 4, 3.5, 4, 3
	usual := usualSeparator(job, head)
	trials := tryEach(job, head, usual)
	most := 1
	for _, t := range trials {
		most = max(most, t.Numbers)
	}
	lines := sampleLines(head)
	for k, t := range trials {
		score := forNumbers*float64(t.Numbers)/float64(most) + forEvenness*evenness(lines, t.separator)
		if t.separator == usual {
			score += forHabit
		}
		if trials[0].Summary != "" && t.Summary != "" && !t.Misfits { // a flaw is to be reported, not read around
			score += forTargets
		}
		trials[k].score = score
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.score, a.score) })
	best := trials[0]
	for _, t := range trials {
		if t.separator == best.separator || t.Summary == "" || t.Misfits || job.Range != "" {
			continue
		}
		o := job.Options
		o.Separator = reading.Separator(t.separator)
		job.Offer(t.Summary, o)
		if t.score > best.score-closeCall {
			job.Notef("the fields may also be separated by %vs; if so, give %v", o.Separator, job.Changes(o))
		}
	}
	return best.separator
}

// tryEach returns the usual separator first, and then the others that give any numbers.
func tryEach(job *reading.Job, head []byte, usual byte) []trial {
	quiet := &reading.Job{Options: job.Options, Context: job.Context, Evidence: job.Evidence}
	quiet.Range = "" // it may lie beyond the sample
	if len(head) > sampleBytes {
		quiet.Evidence = reading.Evidence{}
		head = head[:bytes.LastIndexByte(head[:sampleBytes], '\n')+1]
	}
	try := func(separator byte) trial {
		p := newSplitter(job, bufio.NewReader(bytes.NewReader(head)), separator, head)
		_ = p.split() // the lines before a fault still count
		return trial{separator: separator, Verdict: cells.Judge(quiet, p.grid)}
	}
	mayBeOneColumn := usual == ',' && bytes.Count(head, []byte(",")) <= 2*bytes.Count(head, []byte("\n"))+1
	trials := []trial{{separator: usual}}
	for _, separator := range allowedSeparators(job) {
		occurs := bytes.IndexByte(head, separator) >= 0 || separator == cells.Spaces && mayBeOneColumn
		isMixed := separator == '\t' && usual == cells.Spaces && mixesSpaces(sampleLines(head))
		isMark := separator == ',' && job.Decimal == numeral.Comma
		if separator == usual || !occurs || isMixed || isMark {
			continue
		}
		if t := try(separator); t.Numbers > 0 {
			trials = append(trials, t)
		}
	}
	if len(trials) > 1 {
		trials[0] = try(usual)
	}
	// Spaces take in tabs, and often make just the same of them.
	return slices.DeleteFunc(trials, func(t trial) bool {
		return t.separator == cells.Spaces && usual == '\t' && t.Numbers <= trials[0].Numbers
	})
}

func allowedSeparators(job *reading.Job) []byte {
	switch job.Format {
	case reading.TSV:
		return []byte("\t")
	case reading.CSV:
		return []byte(";,")
	default:
		return []byte("\t;|, ")
	}
}

// evenness is the share of the lines that have the commonest number of fields.
func evenness(lines [][]byte, separator byte) float64 {
	counts := map[int]int{}
	most := 0
	for _, line := range lines {
		n := bytes.Count(line, []byte{separator})
		if separator == cells.Spaces {
			n = len(bytes.Fields(line))
		}
		counts[n]++
		most = max(most, counts[n])
	}
	return float64(most) / float64(len(lines))
}
