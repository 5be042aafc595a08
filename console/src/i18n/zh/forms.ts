// Requests that hang, forms that have gone stale, and logins that have ended.
export const forms = {
  "The server is not answering. An order that reaches it late is not carried out.":
    "服务器没有响应。送达过晚的指令不会被执行。",
  "No answer came. See whether it was done before you try again.":
    "未收到应答。请先确认操作是否已生效，再重试。",
  "Nothing was saved, because somebody else has changed this meanwhile:":
    "未保存，因为其他人在此期间做了更改：",
  "The fields that you left alone now show their changes. The others still show yours, which will replace theirs if you save again.":
    "您未改动的字段已更新为对方的内容。其余字段仍是您填写的内容，再次保存将覆盖对方的更改。",
  "Nothing was done, because somebody else has changed this meanwhile. Cancel, and look at it again.":
    "未执行，因为其他人在此期间做了更改。请取消，并重新查看。",
  "removed {item}": "移除了 {item}",
  "added {item}": "添加了 {item}",
  "was {seen}, is now {now}": "原为 {seen}，现为 {now}",
  "{list}, row {number}": "{list}第 {number} 行",
  "{outer}, {inner}": "{outer}的{inner}",
  "{place}: {message}": "{place}有误：{message}",
  ticked: "已勾选",
  "not ticked": "未勾选",
  nothing: "空",
  "Discard your changes?": "放弃更改？",
  "What you have entered has not been saved.": "您填写的内容尚未保存。",
  "Keep editing": "继续编辑",
  Discard: "放弃",
  "What you were working on is kept for you, but not for another user.":
    "您正在填写的内容已保留；若换用其他用户登录，则不会保留。",
  "You have been logged out.": "您已退出登录。",
};
