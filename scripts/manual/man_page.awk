# Turns one --help-all, laid out as host/cli/frame/help.h says, into a man page.
# Variables: name, summary, version, and `related`, the names of other pages.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/\^/, "\\(ha", text)
    return "\\&" text
}

# Prints a line whose term ends at the first double space, as a tagged paragraph.
function entry(line,    gap, text) {
    sub(/^ +/, "", line)
    gap = index(line "  ", "  ")
    print ".TP\n\\fB" escaped(substr(line, 1, gap - 1)) "\\fR"
    text = substr(line, gap)
    if (sub(/^ +/, "", text))
        print escaped(text)
}

BEGIN {
    printf ".TH %s 1 \"\" \"horner %s\" \"User Commands\"\n", toupper(name), version
    print ".nh\n.ad l\n.SH NAME\n" name " \\- " summary "\n.SH SYNOPSIS"
    section = "Usage"
}

section == "Usage" {
    if ($0 == "") {
        section = ""
        after_blank = 1
    } else {
        sub(/^(Usage:)? +/, "")
        print (NR > 1 ? ".br\n" : "") escaped($0)
    }
    next
}

$0 == "" {
    after_blank = 1
    next
}

after_blank && /^[A-Z].*:$/ {
    section = substr($0, 1, length($0) - 1)
    if (section ~ /^(.* commands|Exit status|Examples)$/)
        print ".SH " toupper(section)
    else
        print (options_begun++ ? "" : ".SH OPTIONS\n") ".SS " section
    after_blank = 0
    next
}

section == "Examples" && /^[^ ]/ {
    print ".SH DESCRIPTION"
    section = "Description"
    after_blank = 0
}

{
    if (section == "Description") {
        print (after_blank ? ".PP\n" : "") escaped($0)
    } else if (section == "Examples") {
        print ".PP\n" escaped(substr($0, 3))
    } else if (/^  [^ ]/ || /^      --/) {
        entry($0)
    } else {
        sub(/^ +/, "")
        print escaped($0)
    }
    after_blank = 0
}

END {
    print ".SH SEE ALSO"
    count = split(related, pages, " ")
    for (i = 1; i <= count; i++)
        print ".BR " pages[i] " (1)" (i < count ? "," : "")
}
