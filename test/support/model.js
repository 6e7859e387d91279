// The rules written the slow, obvious way, sharing no code with the product: every date is paid when the clock
// passes it, every edit visits every student, and views are kept in separate purses.

const HOUR = 3_600_000;
const formats = new Map();

/** The wall-clock time in a zone, written as if it were UTC. */
export function wallClock(time, timeZone) {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  return new Date(Date.parse(`${formats.get(timeZone).format(time).replace(' ', 'T')}Z`) + (time % 1000));
}

function instantOf(wall, timeZone) {
  const [before, after] = [wall - 24 * HOUR, wall + 24 * HOUR].map((near) => wall - (wallClock(near, timeZone) - near));
  return [before, after].find((time) => +wallClock(time, timeZone) === wall) ?? before;
}

export function monthNumber(time, timeZone) {
  const wall = wallClock(time, timeZone);
  return wall.getUTCFullYear() * 12 + wall.getUTCMonth();
}

export function dateIn(month, cadence, joinedAt, timeZone) {
  if (cadence !== 'anniversary') return instantOf(Date.UTC(0, month - 1900 * 12, 1), timeZone);
  const joined = wallClock(joinedAt, timeZone);
  const lastDay = new Date(Date.UTC(0, month - 1900 * 12 + 1, 0)).getUTCDate();
  return instantOf(Date.UTC(0, month - 1900 * 12, Math.min(joined.getUTCDate(), lastDay)) + (joined % (24 * HOUR)), timeZone);
}

const DEFAULT = { start: 5, increment: 5 };
const kth = (plan, k) =>
  plan.unlimited ? 0 : Math.min(plan.increment + (plan.growth ?? 0) * (k - 1), plan.maxIncrement ?? Infinity);

export class Model {
  students = new Map();
  plans = new Map();
  groups = new Map();
  freeAfter = new Map();

  constructor(now, timeZone) {
    Object.assign(this, { now, timeZone });
  }

  planOf({ planId, groupIds, k }) {
    if (planId) return this.plans.get(planId);
    const score = ([, plan]) => [plan.unlimited ? 1 : 0, kth(plan, k), plan.start ?? 0, plan.maxUnspent ?? 1e9];
    const offered = [...this.plans].filter(([id]) => groupIds.some((group) => this.groups.get(group) === id)).sort();
    const better = (a, b) =>
      score(b)
        .map((value, n) => value - score(a)[n])
        .find(Boolean) ?? 0;
    return offered.sort(better)[0]?.[1] ?? DEFAULT;
  }

  date(student, month) {
    return dateIn(month, this.planOf(student).cadence, student.joinedAt, this.timeZone);
  }

  enrol(id, { joinedAt = this.now, ...fields } = {}) {
    if (this.students.has(id)) return this.students.get(id);
    const student = { planId: null, groupIds: [], status: 'active', joinedAt, k: 1, bought: 0, owed: 0, ...fields };
    Object.assign(student, {
      opened: new Set(),
      gifted: new Set(),
      keys: new Map(),
      month: monthNumber(joinedAt, this.timeZone) + 1,
    });
    for (; this.date(student, student.month) <= this.now; student.month++) student.k++;
    Object.assign(student, { due: this.date(student, student.month), own: this.planOf(student).start ?? 0 });
    return this.students.set(id, student).get(id);
  }

  pay(student, purse, views) {
    const repaid = Math.min(student.owed, views);
    student.owed -= repaid;
    student[purse] += views - repaid;
  }

  increment(student) {
    const plan = this.planOf(student);
    return Math.max(0, Math.min(kth(plan, student.k), (plan.maxUnspent ?? Infinity) - student.own + student.owed));
  }

  moveClock(now) {
    this.now = now;
    for (const student of this.students.values()) {
      for (; student.due <= now; student.due = this.date(student, ++student.month)) {
        if (student.status !== 'active') continue;
        this.pay(student, 'own', this.increment(student));
        student.k++;
      }
    }
  }

  /** After any edit, this month's date follows the cadence if it still can. */
  edited(students = this.students.values()) {
    for (const student of students)
      if (this.date(student, student.month) > this.now) student.due = this.date(student, student.month);
  }

  update(id, fields) {
    if (!this.students.has(id)) return this.enrol(id, fields);
    this.edited([Object.assign(this.students.get(id), fields)]);
  }

  outcome(student, contentId) {
    if (student.opened.has(contentId)) return 'revisit';
    if (this.planOf(student).unlimited) return 'exempt';
    const months = this.freeAfter.get(contentId);
    const joinMonth = monthNumber(student.joinedAt, this.timeZone);
    if (months === 0 || (months && dateIn(joinMonth + months, 'anniversary', student.joinedAt, this.timeZone) <= this.now))
      return 'free';
    return ['locked', 'unlocked-last'][student.own + student.bought] ?? 'unlocked';
  }

  view(id, contentId) {
    const student = this.enrol(id);
    const outcome = this.outcome(student, contentId);
    if (!outcome.startsWith('unlocked')) return outcome;
    student.opened.add(contentId);
    student[student.own ? 'own' : 'bought']--;
    return outcome;
  }

  /** Answers the status that the API should. */
  grant(id, key, views) {
    const student = this.enrol(id);
    if (student.keys.has(key)) return student.keys.get(key) === views ? 200 : 409;
    student.keys.set(key, views);
    if (views > 0) this.pay(student, 'bought', views);
    for (let n = 0; n < -views; n++) {
      const purse = ['bought', 'own'].find((name) => student[name]);
      if (purse) student[purse]--;
      else student.owed++;
    }
    return 201;
  }

  open(student, contentId) {
    if (!student.opened.has(contentId)) student.gifted.add(contentId);
    student.opened.add(contentId);
  }

  close(student, contentId) {
    if (student.opened.delete(contentId) && !student.gifted.delete(contentId)) this.pay(student, 'own', 1);
  }

  reset(student) {
    Object.assign(student, { opened: new Set(), gifted: new Set(), owed: 0, own: this.planOf(student).start ?? 0 });
  }

  allowance(student) {
    const remaining = student.own + student.bought;
    const coming = student.status === 'active' && kth(this.planOf(student), student.k + 1) > 0;
    return {
      used: student.opened.size,
      limit: student.opened.size + remaining,
      remaining,
      owed: student.owed,
      nextIncrementAt: coming ? new Date(student.due).toISOString().replace('.000', '') : null,
      nextIncrement: coming ? this.increment(student) : null,
    };
  }
}
