package setup_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	ft "github.com/matscale/matscale/internal/formats/formattest"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/setup"
)

const (
	trees  = ",oak,ash,elm\nNorth,2,5,9\nSouth,3,6,7\n"
	trips  = "orig_taz,dest_taz,total\n101,102,40\n101,205,10\n102,101,35\n102,205,20\n205,101,12\n205,102,18\n"
	period = "origin,destination,period,trips\n1,1,1,5\n1,2,1,40\n2,1,1,35\n2,2,1,6\n"
	bins   = "0\t0\t40\n0\t1\t12\n0\t2\t5\n1\t1\t30\n1\t2\t9\n2\t2\t55\n"
	totals = ",All,a,b\nTotal,10,4,6\nx,3,1,2\nOthers,,,\ny,7,3,4\n"
)

var targetFiles = map[string]string{
	"ends.csv": "taz,prod,attr\n101,60,55\n102,60,67\n205,40,38\n",
	"prod.csv": "taz,prod\n101,60\n102,60\n205,40\n",
	"attr.csv": "taz,attr\n205,38\n101,55\n102,67\n",
	"r.csv":    fromR("'','stype','Freq'\n'1','South',80\n'2','North',120\n"),
}

func fromR(s string) string { return strings.ReplaceAll(s, "'", `"`) }

// A readingCase wants the values and any targets, and a part of the notes. With no part given, there must be no doubt.
type readingCase struct {
	name, file, want, says string
	rows, cols             string
	read                   reading.Options
}

var symmetric = reading.Options{Symmetric: true}

var readingCases = []readingCase{
	{
		name: "row numbers before a long form", want: "[9 3; 4 8]",
		file: fromR("'','origin','destination','Freq'\n'1','1','1',9\n'2','2','1',4\n'3','1','2',3\n'4','2','2',8\n"),
	},
	{
		name: "R table as a data frame", want: "[4 1; 3 0]",
		file: fromR("'','Var1','Var2','Freq'\n'1','A','A',4\n'2','B','A',3\n'3','A','B',1\n'4','B','B',0\n"),
	},
	{name: "R sparse summary", file: fromR("'i' 'j' 'x'\n'1' 1 1 4\n'2' 2 1 3\n'3' 2 2 5\n"), want: "[4 0; 3 5]"},
	{
		name: "pandas reset_index", want: "[72 67; 58 59]",
		file: ",age,sex,n\n0,18-34,F,72\n1,18-34,M,67\n2,65+,F,58\n3,65+,M,59\n",
	},
	{name: "several value columns", file: period, want: "[5 40; 35 6]", says: `"period"; --columns`},
	{
		name: "columns by name", file: period, want: "[5 35; 40 6]",
		read: reading.Options{Columns: "destination,origin,trips"},
	},
	{
		name: "joined Hi-C dump", read: symmetric, want: "[40 12; 12 30]",
		file: "chrom1\tstart1\tend1\tchrom2\tstart2\tend2\tcount\n" +
			"A\t000\t100\tA\t000\t100\t40\nA\t000\t100\tA\t100\t200\t12\nA\t100\t200\tA\t100\t200\t30\n",
	},
	{
		name: "bin ids count from 0", read: symmetric, want: "[0 0 0; 0 40 12; 0 12 0]",
		file: "bin1_id\tbin2_id\tcount\n1\t1\t40\n1\t2\t12\n",
	},
	{
		name: "size line with no banner", file: "3 3 5\n1 1 2.5\n2 1 1.5\n2 3 4.5\n3 2 0.5\n1 3 1.5\n",
		want: "[2.5 0 1.5; 1.5 0 4.5; 0 0.5 0]", says: "Line 1 was read as the size",
	},
	{
		name: "crosstab with two row levels", want: "[25 23 24; 22 16 27; 20 22 25; 30 24 25]",
		file: "sex,age,0,1,2\nF,18-34,25,23,24\nF,65+,22,16,27\nM,18-34,20,22,25\nM,65+,30,24,25\n",
	},
	{
		name: "crosstab with two header levels", want: "[25 23 20 22; 17 11 18 18]",
		file: "sex,F,F,M,M\ncars,0,1,0,1\nage,,,,\n18-34,25,23,20,22\n65+,17,11,18,18\n",
	},
	{
		name: "pivot table's index name", want: "[90.31 85.9; 72.47 79.31]",
		file: ",w,w\nsex,F,M\nage,,\n18-34,90.31,85.9\n65+,72.47,79.31\n",
	},
	{
		name: "row labels from 0", file: "cars,F,M\n0,64,68\n1,50,64\n2,81,73\n", want: "[64 68; 50 64; 81 73]",
		says: "--format header.",
	},
	{
		name: "an identifier column", want: "[500 300; 420 380]",
		file: "GEOID,owner,renter\n99001000100,500,300\n99001000200,420,380\n",
	},
	{
		name: "zones with 0 in the corner", file: "0,101,102,205\n101,5,40,10\n102,35,6,20\n205,12,18,7\n",
		want: "[5 40 10; 35 6 20; 12 18 7]", says: "--format numbers",
	},
	{name: "write.table with numbers as names", file: fromR("'1' '2'\n'1' 10 2\n'2' 4 50\n"), want: "[10 2; 4 50]"},
	{
		name: "2 by 3, not triplets", file: "1,0,1\n0,1,1\n", rows: "7,11", cols: "5,3,10",
		want: "[1 0 1; 0 1 1] [7 11] [5 3 10]",
	},
	{
		name: "zone ids, not indices", file: trips, rows: "prod.csv", cols: "attr.csv",
		want: "[0 40 10; 35 0 20; 12 18 0] [60 60 40] [55 67 38]",
	},
	{
		name: "zone ids with no header", file: "4,7,40\n4,4,1\n7,4,35\n7,7,2\n", rows: "7=3,4=1", cols: "4=2,7=2",
		want: "[1 40; 35 2] [1 3] [2 2]", says: "The targets decided",
	},
	{
		name: "classes from 1 and from 0", file: "size,cars,n\n1,0,30\n1,1,50\n2,0,12\n2,1,70\n",
		rows: "1=120,2=80", cols: "0=50,1=150", want: "[30 50; 12 70] [120 80] [50 150]",
	},
	{
		name: "an empty last bin", file: bins, read: symmetric, rows: "1,1,1,0", cols: "1,1,1,0",
		want: "[40 12 5 0; 12 30 9 0; 5 9 55 0; 0 0 0 0] [1 1 1 0] [1 1 1 0]",
	},
	{
		name: "an absent class with target 0", file: trees, rows: "120,80", cols: "oak=50,ash=115,elm=35,fir=0",
		want: "[2 5 9; 3 6 7] [120 80] [50 115 35]", says: `"fir"`,
	},
	{
		name: "R's file of targets", file: trees, rows: "r.csv", cols: "50,115,35",
		want: "[2 5 9; 3 6 7] [120 80] [50 115 35]",
	},
	{
		name: "both targets in one file", file: trips, rows: "ends.csv:prod", cols: "ends.csv:attr",
		want: "[0 40 10; 35 0 20; 12 18 0] [60 60 40] [55 67 38]",
	},
	{
		name: "one side's targets only", file: trees, rows: "130,80", want: "[2 5 9; 3 6 7] [130 80] [70 70 70]",
		says: "No column targets",
	},
	{
		name: "totals without targets", file: totals, rows: "y=5,x=1", cols: "2,4", want: "[1 2; 3 4] [1 5] [2 4]",
		says: `"Total", "Others", "All"`,
	},
	{name: "a comma in a comment", file: "# exported March 3, 2024\n5,2\n3,4\n", want: "[5 2; 3 4]"},
	{name: "semicolons in labels", file: "zone,a,b\nN;E,1,2\nS;W,3,4\n", want: "[1 2; 3 4]"},
	{
		name: "bars in labels", file: "c|1,d|1,3\nc|1,d|2,1\nc|2,d|1,2\nc|2,d|2,5\n", want: "[3 1; 2 5]",
		says: "--separator bar",
	},
	{name: "percentages", file: ",a,b\nx,20%,30%\ny,10%,40%\n", want: "[0.2 0.3; 0.1 0.4]", says: "shares"},
}

func (c readingCase) load(t *testing.T) (*setup.Setup, error) {
	t.Helper()
	spec := setup.Spec{Input: "-", Read: c.read, Rows: c.rows, Cols: c.cols}
	return setup.Load(t.Context(), spec, strings.NewReader(c.file))
}

func values(s *setup.Setup) string {
	matrix, _, _ := strings.Cut(ft.Show(s.Table), "]")
	return matrix + "]"
}

func inFolderOfTargets(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range targetFiles {
		ft.Must(t, os.WriteFile(name, []byte(content), 0o600))
	}
}

func TestReadings(t *testing.T) {
	inFolderOfTargets(t)
	for _, c := range readingCases {
		t.Run(c.name, func(t *testing.T) {
			s, err := c.load(t)
			if s == nil {
				t.Fatal(err)
			}
			got := values(s)
			if c.rows != "" {
				ft.Must(t, err)
				rows, cols := s.Problem.Targets()
				got += fmt.Sprint(" ", rows, cols)
			}
			said := strings.Join(s.Notes, "\n")
			if got != c.want || !strings.Contains(said, c.says) || c.says == "" && strings.Contains(said, "may also") {
				t.Errorf("got %s with notes %q, want %s with %q", got, said, c.want, c.says)
			}
		})
	}
}

func TestAnErrorTellsTheReadingSoFar(t *testing.T) {
	for _, c := range []readingCase{
		{
			file: "Trees\n\n" + trees, rows: "1,2,3",
			says: "but the matrix needs 2\nRead as a comma-separated table with the header in line 3, " +
				"labels in column A and values in B4:D5.\nnote: Skipped 1 line above",
		},
		{
			file: "1.5,2\n3,4\n5,6\n", rows: "1,2",
			says: "The targets would fit a table with the header in line 1, no labels and values in A2:B3; " +
				"for that, give --format header.",
		},
		{file: "x,1,2\ny,3,oops\nz,5,6\n", rows: "1,2,3", says: `cell C2: "oops"`},
		{file: bins, rows: "1,1,1,1", says: "found 4 targets"},
		{
			file: "sex,age,area,n\nF,a,N,1\nF,a,S,2\nF,b,N,3\nM,a,N,5\nM,b,N,7\nM,b,S,8\n", rows: "1,1", cols: "1,1",
			says: "three classifications",
		},
	} {
		if _, err := c.load(t); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("error %v, want %q", err, c.says)
		}
	}
}

func TestRereadingAStream(t *testing.T) {
	s, err := readingCase{file: "# made up\ncars,F,M\n0,64,68\n1,50,64\n2,81,73\n"}.load(t)
	ft.Must(t, err)
	var roles []reading.Role
	for _, cell := range slices.Concat(s.Reading.Preview[:3]...) {
		roles = append(roles, cell.Role)
	}
	header, number := reading.RoleHeader, reading.RoleNumber
	if !slices.Equal(roles, []reading.Role{reading.RoleSkipped, header, header, header, reading.RoleLabel, number,
		number}) {
		t.Errorf("preview %v", s.Reading.Preview)
	}
	s, err = s.With(func(spec *setup.Spec) { spec.Edits = []setup.Edit{{Row: 1, Col: 2, Value: 7}} })
	ft.Must(t, err)
	next, err := s.Reread(t.Context(), s.Reading.Others[0].Read)
	ft.Must(t, err)
	args := strings.Join(next.Spec.Args(), " ")
	if values(next) != "[0 64 68; 1 50 64; 2 81 73]" || args != "- --format header" {
		t.Errorf("%s gives %s", args, values(next))
	}
}

func TestALongStreamIsNotKept(t *testing.T) {
	s, err := readingCase{file: trees + strings.Repeat("#"+strings.Repeat(" ", 1<<20)+"\n", 17)}.load(t)
	ft.Must(t, err)
	if _, err := s.Reread(t.Context(), reading.Options{}); err == nil || !strings.Contains(err.Error(), "as a file") {
		t.Errorf("error %v", err)
	}
}

func TestAFileOfTargetsIsNeverOverwritten(t *testing.T) {
	inFolderOfTargets(t)
	spec := setup.Spec{Input: "-", Cols: "ends.csv:attr"}
	if spec.CheckDestination("ends.csv") == nil || spec.CheckDestination("prod.csv") != nil {
		t.Error("the file of targets, and only that, must be refused")
	}
}

func FuzzMatrixWithTargets(f *testing.F) {
	for _, c := range readingCases {
		f.Add(c.file, c.rows, c.cols, c.read.Symmetric)
	}
	f.Fuzz(func(t *testing.T, file, rows, cols string, mirror bool) {
		if strings.ContainsAny(rows+cols, `/\`) {
			t.Skip("may name a file")
		}
		s, _ := readingCase{file: file, rows: rows, cols: cols, read: reading.Options{Symmetric: mirror}}.load(t)
		if s != nil {
			ft.CheckInvariants(t, s.Table, false)
		}
	})
}
