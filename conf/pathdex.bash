# Completion for pathdex and pathdexd. Commands and flags come from the programs' own --help.
# shellcheck shell=bash

_pathdex_offer() {
    local word
    while IFS= read -r word; do
        [[ $word && $word == "${COMP_WORDS[COMP_CWORD]}"* ]] && COMPREPLY+=("$word")
    done
}

# The command's words, then --help. Offers flags, or a flag's choices; fails for an operand.
_pathdex_flags() {
    local help choices previous=${COMP_WORDS[COMP_CWORD - 1]}
    help=$("$@" --help 2>/dev/null)
    if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
        _pathdex_offer < <(sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p' <<<"$help")
        return
    fi
    case $previous in
    --rank-order) choices='ascending descending rows' ;;
    --ties) choices='equal rows' ;;
    --mode) choices='all maximal smem' ;;
    --strand) choices='both forward' ;;
    --alphabet) choices='dna protein text' ;;
    --objective) choices='length height' ;;
    --separator) choices='tab comma semicolon space' ;;
    --log-level) choices='error warning info debug' ;;
    --method | --format)
        choices=$(sed -n "s/^ *$previous [^ ]* *\([^(;]*\).*/\1/p" <<<"$help" | sed 's/,\| or / /g')
        ;;
    -*) grep -qE -- "^ +($previous, --[a-z-]+|(-., )?$previous) [A-Z]" <<<"$help" || return 1 ;;
    *) return 1 ;;
    esac
    _pathdex_offer < <(tr ' ' '\n' <<<"$choices")
}

# The names at the daemon, if one answers at once, and the index files here.
_pathdex_indexes() {
    local program=$1 word=${COMP_WORDS[COMP_CWORD]}
    _pathdex_offer < <(timeout 0.3 "$program" shell <<<indexes 2>/dev/null | cut -f1)
    _pathdex_offer < <(compgen -f -X '!*.pdx' -- "$word")
}

_pathdex() {
    local program=${COMP_WORDS[0]} commands words=1
    COMPREPLY=()
    commands=$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z]*\( [a-z][a-z-]*\)\?\) .*/\1/p')
    if ((COMP_CWORD == 1)); then
        _pathdex_offer < <(printf '%s\n' --help --version "$commands" | cut -d' ' -f1 | sort -u)
        return
    fi
    grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands" || words=2
    if ((COMP_CWORD == words)); then
        _pathdex_offer < <(awk -v group="${COMP_WORDS[1]}" '$1 == group { print $2 }' <<<"$commands")
        return
    fi
    _pathdex_flags "$program" "${COMP_WORDS[@]:1:words}" && return
    if ((COMP_CWORD == words + 1)); then
        case $("$program" "${COMP_WORDS[@]:1:words}" --help 2>/dev/null | head -n 1) in
        *INDEX*) _pathdex_indexes "$program" ;;
        *' -o '*) ;;
        *NAME.pdx*) _pathdex_offer < <(compgen -f -X '!*.pdx' -- "${COMP_WORDS[COMP_CWORD]}") ;;
        esac
    fi
}

_pathdexd() {
    COMPREPLY=()
    _pathdex_flags "${COMP_WORDS[0]}"
}

complete -o default -o filenames -F _pathdex pathdex
complete -o default -F _pathdexd pathdexd
