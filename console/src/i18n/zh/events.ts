// The events page.
export const events = {
  Events: "事件",
};
