// Roll-calls.
export const rollCall = {
  "Roll-call": "疏散点名",
  "people marked": "标记人员",
  Visitors: "访客",
  "No department": "无部门",
  "Person {id}": "人员 {id}",
  "Join the roll-call": "加入点名",
  "Start a roll-call": "开始点名",
  "A roll-call lists everybody who is inside, to be ticked off as safe.":
    "点名会列出所有在场人员，以便逐一确认安全。",
  "Taken at": "点名时间",
  "Under way": "进行中",
  "Started by": "发起人",
  "On the list": "应到",
  "Unaccounted for": "未到",
  "{board} ({doors}) had been offline since {time}.": "{board}（{doors}）自 {time} 起离线。",
  "{board} ({doors}) was offline.": "{board}（{doors}）当时离线。",
  "{board} ({doors}) was behind. Records not yet read: {count}.":
    "{board}（{doors}）还有 {count} 条记录未提取。",
  "{board} ({doors}) had a wrong clock. Swipes not counted: {count}.":
    "{board}（{doors}）时钟有误，{count} 次刷卡未计入。",
  "People who used these doors may not be on the list:": "从这些门进入的人员可能不在名单中：",
  "Not listed: {count} who came in over {hours} hours before, and never swiped out.":
    "另有 {count} 人在 {hours} 小时之前进入且未刷卡离开，未列入名单。",
  "{missing} of {total} unaccounted for": "共 {total} 人，{missing} 人未到",
  "Not sent yet": "尚未发送",
  "Call {name}": "呼叫{name}",
  "All {total} safe": "{total} 人全部安全",
  "Show more ({count} to come)": "显示更多（还有 {count} 人）",
  "Find a person": "查找人员",
  "Hide the safe": "隐藏已到人员",
  "Show everybody": "显示全部人员",
  "Nobody like that is on the list.": "名单中没有符合的人员。",
  "Nobody was known to be inside.": "当时没有已知的在场人员。",
  "Somebody else marked {names} meanwhile, so your change was not made. Look again.":
    "其他人刚刚标记过{names}，你的更改未生效。请重新核对。",
  "Ticks not sent yet: {count}. They are kept on this device, which keeps trying.":
    "{count} 个标记尚未发送。已保存在本机，正在不断重试。",
  "The others' ticks cannot be fetched just now.": "暂时无法获取其他人的标记。",
  "End the roll-call?": "结束点名？",
  "It ends on every phone. Still unaccounted for: {missing}.":
    "所有手机上的点名都将结束。仍有 {missing} 人未到。",
  "End the roll-call": "结束点名",
  "Everybody who was inside at {time}.": "{time} 时的全部在场人员。",
  "There has been a new fire alarm. These ticks do not say who is safe from it.":
    "此后又发生了火警。这些标记不能说明谁在新的火警中已安全。",
  "See the others": "查看其他点名",
  "This roll-call has ended.": "本次点名已结束。",
};
