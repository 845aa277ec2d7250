"""What a column's name says about it. The first pattern that fits gives its role."""

import re
from functools import lru_cache

from .values import tidy

FAULT = (
    r"\b(faults?|bugs?|defects?|failures?|errors?|issues?)\b|fehler|不具合|バグ|障害|故障|欠陥|件数"
)

ROLES = {
    # The names that Jira, GitHub, Redmine, Bugzilla and Azure DevOps give, and their Japanese ones.
    "created": r"^(system )?(date )?(created?|creation|opened|open(?= ?date)|reported|submitted)"
    r" ?(at|on|date|time|ts)?$|^(作成|起票|登録|報告|発生|発見|検出)(日|日時|年月日)$",
    "type": r"^(system )?((issue|work item|work|bug) ?)?type$"
    r"|^(tracker|(test )?result|(log )?level)$"
    r"|^(トラッカー|種別|種類|課題タイプ|課題の種類|作業項目の種類|結果|判定)$",
    "labels": r"^(labels?|ラベル)$",
    "outcome": r"^(resolution|status|state|(state |resolved )?reason|(bug )?severity)$"
    r"|^(解決状況|ステータス|完了理由)$",
    "pull_request": r"^(is )?pull request$",
    "summary": r"^(system )?(summary|title|subject|short desc|題名|件名|要約|タイトル)$",
    "index": r"^(|fn|no|nr|index|row|unnamed 0|(system |issue )?(id|key)|number|項番)$|番号$|\bid$"
    rf"|({FAULT}) ?(number|no|index|id)$",
    "other": r"\b(fix(ed|es)?|resolved|closed|open|remaining|left|updated|changed|modified|due|rate"
    r"|density|codes?|planned|expected|target|comments?|notes?|remarks?)\b"
    r"|修正|解決|完了|残|率|予定|目標|備考|更新|期日|コード",
    "indicator": r"^(indicator|failed|event)$",
    "gaps": r"^if$|\btbf\b|between|inter ?(failure|arrival)|\bgaps?\b|since (the )?(last|previous)"
    r"|failure interval|(故障|発生|時間)間隔",
    "failure_times": r"^(ft|ttf)$|failure times?\b|time (of|to) failure|(故障|発生)時[刻間]",
    "cumulative": rf"^(cfc|cum|cumulative|running total|累積|累計)$"
    rf"|(?=.*({FAULT}|count|found|検出))"
    r".*(\bcum|kumul|running|so far|to date|累積|累計)",
    "counts": rf"^(fc|new)$|(?=.*({FAULT}|count|found|検出))"
    r".*(\bnew\b|\bper\b|daily|weekly|\bneue|新規|当日)",
    "lengths": r"\b(length|duration|width)\b|長さ",
    "effort": r"effort|person|staff|\btests? (cases?|run)|coverage|工数|項目|ケース",
    "faults": rf"{FAULT}|^(total|counts?|found|detected|n|合計)$|検出数|発見数",
    "period": r"\b(date|day|week|month|year|period|sprint|timestamp|datum|tag|woche)\b"
    r"|日付|日時|年月|^[日週月]次?$",
    "time": r"^t$|\b(time|interval|days|weeks|months|hours?|minutes|seconds|stunden|zeit)\b"
    r"|時間|時刻|日数",
}
UNITS = {
    "seconds": r"second|\bsecs?\b|秒",
    "minutes": r"minute|\bmins?\b",
    "hours": r"hour|stunde|\bh(rs?)?$",
    "days": r"\bdays?\b|\btag|日",
    "weeks": r"week|woche|週",
    "months": r"month|月",
}
BUG = re.compile(
    r"(?i)(?<!not a )(?<!not-a-)\b(bugs?|defects?|faults?|fehler)\b|バグ|不具合|障害|欠陥"
    r"|^(fail(ed)?|error|fatal|ng)$"
)
OTHER_WORK = re.compile(
    r"(?i)story|task|epic|feature|enhancement|improvement|support|question|request|backlog|doc|test"
    r"|^(pass(ed)?|ok|skipped|info|debug|warn(ing)?|no type or label)$"
    r"|機能|サポート|タスク|要望|ストーリー"
)
NO_BUG = re.compile(
    r"(?i)duplicate|invalid|not ?a ?bug|(works )?as designed|enhancement|rejected|removed|重複|却下"
)
DOUBTFUL = re.compile(r"(?i)can(no|')t reproduce|worksforme|not.planned|won'?t ?(fix|do)")
TOTAL = re.compile(
    r"(?i)((\w+ ){0,2}(sub ?)?totals?|sum|summe|gesamt|average|mean|合計|総計|小計|計|平均):?"
)
GRAND_TOTAL = re.compile(r"(?i)((grand )?total|sum|summe|gesamt|合計|総計|計):?")
STARTING = re.compile(r"start|begin|commenc|week of|開始")


def words(name: str) -> str:
    """A name in lower case, with single spaces: createdAt and Created_At become "created at"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", tidy(name[:200]).replace("#", " no "))
    return re.sub(r"[\W_]+", " ", spaced).strip().lower()


@lru_cache(4096)  # each guess at the delimiter asks about the same cells again
def role_of(name: str) -> str:
    text = words(name)
    return next((role for role, pattern in ROLES.items() if re.search(pattern, text)), "")


def unit_of(text: str) -> str:
    return next(
        (unit for unit, sign in UNITS.items() if re.search(sign, words(text))), "time units"
    )
